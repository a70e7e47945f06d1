<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetWebResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetWebResult>
				<Web Title="Bike Workshop" Url="https://sharepoint.invalid/sites/demo" Description="" Language="1033" Theme="" FarmId="{2564b652-01d2-58e7-a8e0-f6b74e453e63}" Id="{d69ce576-13b6-524c-8e61-23d23b0e9aa4}" />
			</GetWebResult>
		</GetWebResponse>
	</soap:Body>
	</soap:Envelope>