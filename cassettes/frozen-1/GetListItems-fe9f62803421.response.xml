<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetListItemsResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetListItemsResult>
				<listitems xmlns:s='uuid:BDC6E3F0-6DA3-11d1-A2A3-00AA00C14882' xmlns:dt='uuid:C2F41010-65B3-11d1-A29F-00AA00C14882' xmlns:rs='urn:schemas-microsoft-com:rowset' xmlns:z='#RowsetSchema'>
<rs:data ItemCount="3">
<z:row ows_ID='2' ows_Title='Service the cargo bike' ows_FSObjType='2;#0' ows__ModerationStatus='0' ows__Level='1' />
<z:row ows_ID='3' ows_Title='Inspect the compressor' ows_FSObjType='3;#0' ows__ModerationStatus='0' ows__Level='1' />
<z:row ows_ID='6' ows_Title='Paint the workshop door' ows_FSObjType='6;#0' ows__ModerationStatus='0' ows__Level='1' />
</rs:data>
</listitems>
			</GetListItemsResult>
		</GetListItemsResponse>
	</soap:Body>
	</soap:Envelope>