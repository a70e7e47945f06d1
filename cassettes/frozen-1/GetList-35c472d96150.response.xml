<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetListResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetListResult>
				<List DocTemplateUrl="" DefaultViewUrl="/sites/demo/Documents/Forms/AllItems.aspx" ID="{EB3CCF61-9514-59E2-994B-752EA8F18431}" Title="Documents" Description="Manuals, price lists and reports." ImageUrl="/_layouts/images/itdl.png" Name="{EB3CCF61-9514-59E2-994B-752EA8F18431}" BaseType="1" FeatureId="00bfea71-e717-4e80-aa17-d0c71b360101" ServerTemplate="101" Created="20240603 09:00:20" Modified="20240603 09:00:24" LastDeleted="20240603 09:00:20" Version="0" Direction="none" ThumbnailSize="" Flags="545263744" ItemCount="5" AnonymousPermMask="0" RootFolder="/sites/demo/Documents" ReadSecurity="1" WriteSecurity="1" Author="1" WebFullUrl="/sites/demo" WebId="d69ce576-13b6-524c-8e61-23d23b0e9aa4" ScopeId="e3abc708-4e49-515d-bed4-34482274ba5d" MajorVersionLimit="0" HasUniqueScopes="False" HasRelatedLists="" AllowDeletion="True" EnableAttachments="False" EnableModeration="False" EnableVersioning="True" HasExternalDataSource="False" Hidden="False" EnableMinorVersion="False" RequireCheckout="False" EnableFolderCreation="True" MaxItemsPerThrottledOperation="5000">
					<Fields>
						<Field ID="{5c558e0c-9049-5aef-8ef1-56b79f3d22e3}" Type="ContentTypeId" Name="ContentTypeId" StaticName="ContentTypeId" DisplayName="Content Type ID" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_ContentTypeId" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{4894a3c6-1181-565e-875c-4d896d4a6096}" Type="Text" Name="Title" StaticName="Title" DisplayName="Title" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="nvarchar1" FromBaseType="TRUE" />
						<Field ID="{2c9265a7-a333-5293-af8b-c69445b8502e}" Type="Note" Name="_ModerationComments" StaticName="_ModerationComments" DisplayName="Approver Comments" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_ModerationComments" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" Sortable="FALSE" />
						<Field ID="{4636b067-1633-5b21-80df-7a7ead846532}" Type="Text" Name="File_x0020_Type" StaticName="File_x0020_Type" DisplayName="File Type" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_File_x0020_Type" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{7cc84dd9-5dda-5be6-b6dd-11a50d99169c}" Type="Counter" Name="ID" StaticName="ID" DisplayName="ID" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_ID" ReadOnly="TRUE" FromBaseType="TRUE" PrimaryKey="TRUE" />
						<Field ID="{8eece3b8-e9af-5d4e-844f-2184bd20bc9b}" Type="Computed" Name="ContentType" StaticName="ContentType" DisplayName="Content Type" SourceID="http://schemas.microsoft.com/sharepoint/v3" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{f155d95e-5aee-55f2-81b9-462d759d928c}" Type="DateTime" Name="Modified" StaticName="Modified" DisplayName="Modified" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Modified" ReadOnly="TRUE" FromBaseType="TRUE" StorageTZ="TRUE" />
						<Field ID="{10592411-c361-5430-88d2-b33705f88130}" Type="DateTime" Name="Created" StaticName="Created" DisplayName="Created" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Created" ReadOnly="TRUE" FromBaseType="TRUE" StorageTZ="TRUE" />
						<Field ID="{cf3f1b5c-b209-5aef-b73b-0fe435985f53}" Type="User" Name="Author" StaticName="Author" DisplayName="Created By" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Author" ReadOnly="TRUE" FromBaseType="TRUE" List="UserInfo" />
						<Field ID="{469f3a32-33ac-579a-8c51-a76ccd302d67}" Type="User" Name="Editor" StaticName="Editor" DisplayName="Modified By" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Editor" ReadOnly="TRUE" FromBaseType="TRUE" List="UserInfo" />
						<Field ID="{331a91bc-e806-582e-84a0-a43290a3c6f1}" Type="Boolean" Name="_HasCopyDestinations" StaticName="_HasCopyDestinations" DisplayName="Has Copy Destinations" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_HasCopyDestinations" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{994dce47-ac7d-53e7-8d34-8b7034b9daf2}" Type="Text" Name="_CopySource" StaticName="_CopySource" DisplayName="Copy Source" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_CopySource" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{78fcb17b-7041-5958-b3a3-2074ef944201}" Type="Integer" Name="owshiddenversion" StaticName="owshiddenversion" DisplayName="owshiddenversion" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_owshiddenversion" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{ec54dfe8-9fd1-5eb6-bf21-0396aba3b561}" Type="Integer" Name="WorkflowVersion" StaticName="WorkflowVersion" DisplayName="Workflow Version" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_WorkflowVersion" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{41d1da13-da0c-50ee-97c1-53c6ac28d22e}" Type="Integer" Name="_UIVersion" StaticName="_UIVersion" DisplayName="UI Version" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_UIVersion" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{ef095775-7202-591b-84ca-b5fc005be0dd}" Type="Text" Name="_UIVersionString" StaticName="_UIVersionString" DisplayName="Version" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_UIVersionString" ReadOnly="TRUE" FromBaseType="TRUE" />
						<Field ID="{6e59224b-7084-53c5-aa31-25642b9b1995}" Type="ModStat" Name="_ModerationStatus" StaticName="_ModerationStatus" DisplayName="Approval Status" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_ModerationStatus" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<CHOICES>
								<CHOICE>0;#Approved</CHOICE>
								<CHOICE>1;#Rejected</CHOICE>
								<CHOICE>2;#Pending</CHOICE>
								<CHOICE>3;#Draft</CHOICE>
								<CHOICE>4;#Scheduled</CHOICE>
							</CHOICES>
						</Field>
						<Field ID="{f61044e7-481b-5b51-8218-0addfaaa90f3}" Type="Integer" Name="InstanceID" StaticName="InstanceID" DisplayName="Instance ID" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_InstanceID" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{60e6f4aa-aca1-523f-81c4-593d4982716b}" Type="Number" Name="Order" StaticName="Order" DisplayName="Order" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Order" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{1b99bed6-0700-5961-904c-2153aae05592}" Type="Guid" Name="GUID" StaticName="GUID" DisplayName="GUID" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_GUID" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{fa37daea-22fb-5b89-96c8-47b3bbe7305b}" Type="Guid" Name="WorkflowInstanceID" StaticName="WorkflowInstanceID" DisplayName="Workflow Instance ID" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_WorkflowInstanceID" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{6406fe0c-bf4f-5867-97a3-313a6949740f}" Type="Integer" Name="_Level" StaticName="_Level" DisplayName="Level" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Level" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{2cbce1d6-49ba-57d4-a4be-44e7b36950e1}" Type="Boolean" Name="_IsCurrentVersion" StaticName="_IsCurrentVersion" DisplayName="Is Current Version" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_IsCurrentVersion" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{fc8c908e-c68a-5a9a-9bdf-4105b132fa6c}" Type="Lookup" Name="FileRef" StaticName="FileRef" DisplayName="URL Path" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="FullUrl" JoinColName="DoclibRowId" />
						<Field ID="{58d141f2-05f9-5296-bb1c-10d27a624189}" Type="Lookup" Name="FileDirRef" StaticName="FileDirRef" DisplayName="Path" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="DirName" JoinColName="DoclibRowId" />
						<Field ID="{dd1245ff-94bd-5847-9ec6-d6d133f7adbc}" Type="Lookup" Name="Last_x0020_Modified" StaticName="Last_x0020_Modified" DisplayName="Modified" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="TimeLastModified" JoinColName="DoclibRowId" Format="TRUE" />
						<Field ID="{6df99927-d361-5f0d-9545-5c9a85a8f34b}" Type="Lookup" Name="Created_x0020_Date" StaticName="Created_x0020_Date" DisplayName="Created" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="TimeCreated" JoinColName="DoclibRowId" Format="TRUE" />
						<Field ID="{a3998259-bfc2-5a16-bb7f-5e06cb605172}" Type="Lookup" Name="FSObjType" StaticName="FSObjType" DisplayName="Item Type" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="FSType" JoinColName="DoclibRowId" />
						<Field ID="{2ee97412-f598-54c2-999e-dbe006fcf55f}" Type="Lookup" Name="SortBehavior" StaticName="SortBehavior" DisplayName="Sort Type" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="SortBehavior" JoinColName="DoclibRowId" />
						<Field ID="{b8ec3b69-9886-5a96-8b7a-12bd2a2c5c28}" Type="File" Name="FileLeafRef" StaticName="FileLeafRef" DisplayName="Name" SourceID="http://schemas.microsoft.com/sharepoint/v3" Required="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="LeafName" JoinColName="DoclibRowId" />
						<Field ID="{91a649ce-ca59-5e4b-9bb1-e7baa6f2d0d1}" Type="Lookup" Name="UniqueId" StaticName="UniqueId" DisplayName="Unique Id" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="UniqueId" JoinColName="DoclibRowId" />
						<Field ID="{c8519cff-1d9c-5f60-9183-58fcda7b66f9}" Type="Lookup" Name="SyncClientId" StaticName="SyncClientId" DisplayName="Client Id" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="SyncClientId" JoinColName="DoclibRowId" />
						<Field ID="{722e0334-dc44-590d-ab12-b7edb5502f60}" Type="Lookup" Name="ProgId" StaticName="ProgId" DisplayName="ProgId" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="ProgId" JoinColName="DoclibRowId" />
						<Field ID="{40224693-8f0e-57c7-947e-9564e4ac1ff6}" Type="Lookup" Name="ScopeId" StaticName="ScopeId" DisplayName="ScopeId" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="ScopeId" JoinColName="DoclibRowId" />
						<Field ID="{5c15b637-ca8d-571e-ac94-cd8a394cec34}" Type="Lookup" Name="MetaInfo" StaticName="MetaInfo" DisplayName="Property Bag" SourceID="http://schemas.microsoft.com/sharepoint/v3" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="MetaInfo" JoinColName="DoclibRowId" />
						<Field ID="{43a2f4ed-beb0-5012-9795-e9d4f6ef2564}" Type="Lookup" Name="ItemChildCount" StaticName="ItemChildCount" DisplayName="Item Child Count" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="ItemChildCount" JoinColName="DoclibRowId" />
						<Field ID="{edf9f1c6-71ab-5255-a2b5-2f675dbb2082}" Type="Lookup" Name="FolderChildCount" StaticName="FolderChildCount" DisplayName="Folder Child Count" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="FolderChildCount" JoinColName="DoclibRowId" />
						<Field ID="{6796eca7-1024-5f80-858f-66c75c05d1df}" Type="Computed" Name="Edit" StaticName="Edit" DisplayName="Edit" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{d9e3f93e-670e-5fa4-8918-4d9533f73d61}" Type="Computed" Name="LinkTitleNoMenu" StaticName="LinkTitleNoMenu" DisplayName="Title" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{77baf14d-576c-59db-8cec-07d3578b8942}" Type="Computed" Name="LinkTitle" StaticName="LinkTitle" DisplayName="Title" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{f23f4366-f144-5d62-b752-047c15d0202c}" Type="Computed" Name="LinkTitle2" StaticName="LinkTitle2" DisplayName="Title" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{3cc6a4a4-0e16-589d-8811-8e44e79a4145}" Type="Computed" Name="SelectTitle" StaticName="SelectTitle" DisplayName="Select" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{debf2d4b-f592-5689-825d-872fbdcd06d9}" Type="Computed" Name="PermMask" StaticName="PermMask" DisplayName="Effective Permissions Mask" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{cb769f23-59e3-5281-b5f3-357f1ddd567c}" Type="Computed" Name="_EditMenuTableStart" StaticName="_EditMenuTableStart" DisplayName="Edit Menu Table Start" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{c0022752-ae76-59ee-a80f-791b93407281}" Type="Computed" Name="_EditMenuTableEnd" StaticName="_EditMenuTableEnd" DisplayName="Edit Menu Table End" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{311a0ba3-02c4-5b2a-9c7c-57a9a3c0ef0e}" Type="Computed" Name="LinkFilenameNoMenu" StaticName="LinkFilenameNoMenu" DisplayName="Name" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{50d416f0-3fbd-5b49-9ce9-b2b4783ede7c}" Type="Computed" Name="LinkFilename" StaticName="LinkFilename" DisplayName="Name" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{c71305d4-c117-5c79-8d48-fa7488ab0e13}" Type="Computed" Name="DocIcon" StaticName="DocIcon" DisplayName="Type" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{6d297f4d-65aa-59d8-920c-3a40dab2d873}" Type="Computed" Name="ServerUrl" StaticName="ServerUrl" DisplayName="Server Relative URL" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{5832554d-80d2-5329-a980-8fbdf946c598}" Type="Computed" Name="EncodedAbsUrl" StaticName="EncodedAbsUrl" DisplayName="Encoded Absolute URL" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{8470b354-5f47-59bf-b2f0-e9e9daee81a9}" Type="Computed" Name="BaseName" StaticName="BaseName" DisplayName="File Name" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{98a86848-03c8-510a-aee7-bb2950acbcb2}" Type="Lookup" Name="File_x0020_Size" StaticName="File_x0020_Size" DisplayName="File Size" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" List="Docs" FieldRef="ID" ShowField="SizeInKB" JoinColName="DoclibRowId" />
						<Field ID="{6713e41a-1135-5739-8a28-e04ce17a86d3}" Type="Computed" Name="FileSizeDisplay" StaticName="FileSizeDisplay" DisplayName="File Size" SourceID="http://schemas.microsoft.com/sharepoint/v3" ReadOnly="TRUE" FromBaseType="TRUE">
							<FieldRefs>
								<FieldRef Name="ID" />
							</FieldRefs>
							<DisplayPattern>
								<Field Name="ID" />
							</DisplayPattern>
						</Field>
						<Field ID="{70b6f102-67df-5961-8612-2d1c33074806}" Type="Text" Name="Modified_x0020_By" StaticName="Modified_x0020_By" DisplayName="Document Modified By" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Modified_x0020_By" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
						<Field ID="{26a905d7-3109-5aea-839e-99945e535ee3}" Type="Text" Name="Created_x0020_By" StaticName="Created_x0020_By" DisplayName="Document Created By" SourceID="http://schemas.microsoft.com/sharepoint/v3" ColName="tp_Created_x0020_By" ReadOnly="TRUE" Hidden="TRUE" FromBaseType="TRUE" />
					</Fields>
					<RegionalSettings>
						<Language>1033</Language>
						<Locale>1033</Locale>
						<AdvanceHijri>0</AdvanceHijri>
						<CalendarType>1</CalendarType>
						<Time24>False</Time24>
						<TimeZone>-60</TimeZone>
						<SortOrder>2070</SortOrder>
						<Presence>True</Presence>
					</RegionalSettings>
					<ServerSettings>
						<ServerVersion>15.0.0.4569</ServerVersion>
						<RecycleBinEnabled>True</RecycleBinEnabled>
						<ServerRelativeUrl>/sites/demo</ServerRelativeUrl>
					</ServerSettings>
				</List>
			</GetListResult>
		</GetListResponse>
	</soap:Body>
	</soap:Envelope>