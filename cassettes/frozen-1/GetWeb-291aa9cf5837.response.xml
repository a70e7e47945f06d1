<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetWebResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetWebResult>
				<Web Title="Projects" Url="https://sharepoint.invalid/sites/demo/projects" Description="" Language="1033" Theme="" FarmId="{2564b652-01d2-58e7-a8e0-f6b74e453e63}" Id="{02f4bd35-2f99-5bbb-868f-7cd53ea549ca}" />
			</GetWebResult>
		</GetWebResponse>
	</soap:Body>
	</soap:Envelope>