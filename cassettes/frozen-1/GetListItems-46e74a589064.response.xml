<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetListItemsResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetListItemsResult>
				<listitems xmlns:s='uuid:BDC6E3F0-6DA3-11d1-A2A3-00AA00C14882' xmlns:dt='uuid:C2F41010-65B3-11d1-A29F-00AA00C14882' xmlns:rs='urn:schemas-microsoft-com:rowset' xmlns:z='#RowsetSchema'>
<rs:data ItemCount="1">
<z:row ows_ContentTypeId='0x01003ADA6BF6103D52CDAC7838F68F0F21F0' ows_Title='Replace the pump seal' ows_Status='Open' ows_Due='2024-06-13T22:00:00Z' ows_AssignedTo='2;#Li Wen,#EXAMPLE\li,#li@example.test,#,#Li Wen' ows_Cost='45.5000000000000' ows_Asset='1;#Floor pump' ows_Tags=';#Repair;#Safety;#' ows_Log='The seal is cracked. A new one is on order.' ows_ID='1' ows_Modified='2024-06-03T09:00:20Z' ows_Created='2024-04-02T08:30:00Z' ows_Author='1;#Ada Okafor,#EXAMPLE\ada,#ada@example.test,#,#Ada Okafor' ows_Editor='2;#Li Wen,#EXAMPLE\li,#li@example.test,#,#Li Wen' ows_owshiddenversion='2' ows_WorkflowVersion='1' ows__UIVersion='1024' ows__UIVersionString='2.0' ows__ModerationStatus='0' ows_Order='100.000000000000' ows_GUID='{00000001-0171-5275-8E98-FB62828A5F27}' ows__Level='1' ows__IsCurrentVersion='1' ows_FileRef='1;#sites/demo/Lists/Tasks/1_.000' ows_FileDirRef='1;#sites/demo/Lists/Tasks' ows_Last_x0020_Modified='1;#2024-06-03T09:00:20Z' ows_Created_x0020_Date='1;#2024-04-02T08:30:00Z' ows_FSObjType='1;#0' ows_SortBehavior='1;#0' ows_FileLeafRef='1;#1_.000' ows_UniqueId='1;#{00000001-AEBA-527A-9065-921853F3123E}' ows_ProgId='1;#' ows_ScopeId='1;#{E3ABC708-4E49-515D-BED4-34482274BA5D}' ows_MetaInfo='1;#' ows_ItemChildCount='1;#0' ows_FolderChildCount='1;#0' ows_Attachments='1' />
</rs:data>
</listitems>
			</GetListItemsResult>
		</GetListItemsResponse>
	</soap:Body>
	</soap:Envelope>