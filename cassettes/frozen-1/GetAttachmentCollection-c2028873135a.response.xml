<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetAttachmentCollectionResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetAttachmentCollectionResult>
				<Attachments>
					<Attachment>https://sharepoint.invalid/sites/demo/Lists/Tasks/Attachments/1/quote.txt</Attachment>
					<Attachment>https://sharepoint.invalid/sites/demo/Lists/Tasks/Attachments/1/pressure readings.csv</Attachment>
				</Attachments>
			</GetAttachmentCollectionResult>
		</GetAttachmentCollectionResponse>
	</soap:Body>
	</soap:Envelope>