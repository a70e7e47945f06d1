<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetVersionCollectionResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetVersionCollectionResult>
				<Versions>
					<Version Log="The seal is cracked. A new one is on order." Modified="2024-06-03T09:00:20Z" Editor="2;#Li Wen,#EXAMPLE\li,#li@example.test,#,#Li Wen" />
					<Version Log="The pump loses pressure." Modified="2024-04-02T08:30:00Z" Editor="1;#Ada Okafor,#EXAMPLE\ada,#ada@example.test,#,#Ada Okafor" />
				</Versions>
			</GetVersionCollectionResult>
		</GetVersionCollectionResponse>
	</soap:Body>
	</soap:Envelope>