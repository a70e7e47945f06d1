<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<WebUrlFromPageUrlResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<WebUrlFromPageUrlResult>https://sharepoint.invalid/sites/demo</WebUrlFromPageUrlResult>
		</WebUrlFromPageUrlResponse>
	</soap:Body>
	</soap:Envelope>