<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetViewCollectionResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetViewCollectionResult>
				<Views>
					<View Name="{19AC6B0A-5495-55B7-8AAC-F63F634D4F2C}" DefaultView="TRUE" Type="HTML" DisplayName="Open Tasks" Url="/sites/demo/Lists/Tasks/OpenTasks.aspx" Level="1" BaseViewID="1" ContentTypeID="0x" ImageUrl="/_layouts/images/generic.png" />
					<View Name="{33FB6CF5-16EA-5463-85B5-A4D1B40CAF5D}" Type="HTML" DisplayName="All Items" Url="/sites/demo/Lists/Tasks/AllItems.aspx" Level="1" BaseViewID="1" ContentTypeID="0x" ImageUrl="/_layouts/images/generic.png" />
				</Views>
			</GetViewCollectionResult>
		</GetViewCollectionResponse>
	</soap:Body>
	</soap:Envelope>