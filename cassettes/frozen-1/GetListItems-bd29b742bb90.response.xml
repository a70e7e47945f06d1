<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetListItemsResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetListItemsResult>
				<listitems xmlns:s='uuid:BDC6E3F0-6DA3-11d1-A2A3-00AA00C14882' xmlns:dt='uuid:C2F41010-65B3-11d1-A29F-00AA00C14882' xmlns:rs='urn:schemas-microsoft-com:rowset' xmlns:z='#RowsetSchema'>
<rs:data ItemCount="2">
<z:row ows_ID='10' ows_Title='Renew the van&#39;s insurance' ows_FSObjType='10;#0' ows_FileRef='10;#sites/demo/Lists/Tasks/Archive/10_.000' ows__ModerationStatus='0' ows__Level='1' />
<z:row ows_ID='11' ows_Title='Replace the pump hose' ows_FSObjType='11;#0' ows_FileRef='11;#sites/demo/Lists/Tasks/Archive/11_.000' ows__ModerationStatus='0' ows__Level='1' />
</rs:data>
</listitems>
			</GetListItemsResult>
		</GetListItemsResponse>
	</soap:Body>
	</soap:Envelope>