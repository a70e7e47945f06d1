<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetViewResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetViewResult>
				<View Name="{19AC6B0A-5495-55B7-8AAC-F63F634D4F2C}" DefaultView="TRUE" Type="HTML" DisplayName="Open Tasks" Url="Lists/Tasks/OpenTasks.aspx" Level="1" BaseViewID="1" ContentTypeID="0x" ImageUrl="/_layouts/images/generic.png">
					<Query>
						<Where>
							<Neq>
								<FieldRef Name="Status"/>
								<Value Type="Choice">Done</Value>
							</Neq>
						</Where>
						<OrderBy>
							<FieldRef Name="Due"/>
						</OrderBy>
					</Query>
					<ViewFields>
						<FieldRef Name="Attachments" />
						<FieldRef Name="LinkTitle" />
						<FieldRef Name="Status" />
						<FieldRef Name="Due" />
						<FieldRef Name="AssignedTo" />
						<FieldRef Name="Cost" />
						<FieldRef Name="Asset" />
						<FieldRef Name="Tags" />
						<FieldRef Name="Log" />
					</ViewFields>
					<RowLimit Paged="TRUE">30</RowLimit>
				</View>
			</GetViewResult>
		</GetViewResponse>
	</soap:Body>
	</soap:Envelope>