<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetListItemChangesSinceTokenResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetListItemChangesSinceTokenResult>
				<listitems MinTimeBetweenSyncs='0' RecommendedTimeBetweenSyncs='180' MaxBulkDocumentSyncSize='500' EffectivePermMask='FullMask' xmlns:s='uuid:BDC6E3F0-6DA3-11d1-A2A3-00AA00C14882' xmlns:dt='uuid:C2F41010-65B3-11d1-A29F-00AA00C14882' xmlns:rs='urn:schemas-microsoft-com:rowset' xmlns:z='#RowsetSchema'>
<Changes LastChangeToken="1;3;d832d3b5-a3bb-550a-89f3-2a78c2ce59c5;638530020310000000;1035">
						<Id ChangeType="Delete" UniqueId="{00000001-AC7A-5CC1-A81B-A1891D06066E}">1</Id>
					</Changes>
					<rs:data ItemCount="1">
<z:row ows_ContentTypeId='0x010039B34F63A3685E95BCD2FE57B2BAE18B' ows_Title='Bell &amp; horn' ows_Purchased='2024-05-31T22:00:00Z' ows_Price='9.00000000000000' ows_Quantity='3.00000000000000' ows_InService='1' ows_Total='float;#27.0000000000000' ows_ID='6' ows_Modified='2024-06-03T09:00:30Z' ows_Created='2024-06-03T09:00:29Z' ows_Author='1;#Ada Okafor,#EXAMPLE\ada,#ada@example.test,#,#Ada Okafor' ows_Editor='1;#Ada Okafor,#EXAMPLE\ada,#ada@example.test,#,#Ada Okafor' ows_owshiddenversion='2' ows_WorkflowVersion='1' ows__UIVersion='1024' ows__UIVersionString='2.0' ows__ModerationStatus='0' ows_Order='600.000000000000' ows_GUID='{00000006-FE36-52F0-9CAF-4C3C3BE601DA}' ows__Level='1' ows__IsCurrentVersion='1' ows_FileRef='6;#sites/demo/Lists/Assets/6_.000' ows_FileDirRef='6;#sites/demo/Lists/Assets' ows_Last_x0020_Modified='6;#2024-06-03T09:00:30Z' ows_Created_x0020_Date='6;#2024-06-03T09:00:29Z' ows_FSObjType='6;#0' ows_SortBehavior='6;#0' ows_FileLeafRef='6;#6_.000' ows_UniqueId='6;#{00000006-AC7A-5CC1-A81B-A1891D06066E}' ows_ProgId='6;#' ows_ScopeId='6;#{E3ABC708-4E49-515D-BED4-34482274BA5D}' ows_MetaInfo='6;#' ows_ItemChildCount='6;#0' ows_FolderChildCount='6;#0' ows_Attachments='0' />
</rs:data>
</listitems>
			</GetListItemChangesSinceTokenResult>
		</GetListItemChangesSinceTokenResponse>
	</soap:Body>
	</soap:Envelope>