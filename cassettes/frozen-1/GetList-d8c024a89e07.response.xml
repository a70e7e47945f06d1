<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<soap:Fault>
			<faultcode>soap:Server</faultcode>
			<faultstring>Exception of type &#39;Microsoft.SharePoint.SoapServer.SoapServerException&#39; was thrown.</faultstring>
			<detail>
				<errorstring xmlns="http://schemas.microsoft.com/sharepoint/soap/">List does not exist.&#10;&#10;The page you selected contains a list that does not exist. It may have been deleted.</errorstring>
				<errorcode xmlns="http://schemas.microsoft.com/sharepoint/soap/">0x82000006</errorcode>
			</detail>
		</soap:Fault>
	</soap:Body>
	</soap:Envelope>