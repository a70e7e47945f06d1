<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<GetWebResponse xmlns="http://schemas.microsoft.com/sharepoint/soap/">
			<GetWebResult>0</GetWebResult>
			<sWebMetadata>
				<WebID>{d69ce576-13b6-524c-8e61-23d23b0e9aa4}</WebID>
				<Title>Bike Workshop</Title>
				<Description></Description>
				<Author>EXAMPLE\ada</Author>
				<Language>1033</Language>
				<LastModified>2024-06-03T09:00:24Z</LastModified>
				<LastModifiedForceRecrawl>0001-01-01T00:00:00</LastModifiedForceRecrawl>
				<NoIndex>enumerate</NoIndex>
				<ValidSecurityInfo>true</ValidSecurityInfo>
				<InheritedSecurity>false</InheritedSecurity>
				<AllowAnonymousAccess>false</AllowAnonymousAccess>
				<AnonymousViewListItems>false</AnonymousViewListItems>
				<Permissions>&lt;Permissions&gt;&lt;Permission MemberID=&quot;900001&quot; Mask=&quot;-1&quot; MemberIsUser=&quot;False&quot; MemberGlobal=&quot;True&quot; GroupName=&quot;Bike Workshop Owners&quot; /&gt;&lt;Permission MemberID=&quot;900002&quot; Mask=&quot;1011028719&quot; MemberIsUser=&quot;False&quot; MemberGlobal=&quot;True&quot; GroupName=&quot;Bike Workshop Members&quot; /&gt;&lt;Permission MemberID=&quot;900003&quot; Mask=&quot;138612833&quot; MemberIsUser=&quot;False&quot; MemberGlobal=&quot;True&quot; GroupName=&quot;Bike Workshop Visitors&quot; /&gt;&lt;/Permissions&gt;</Permissions>
				<ExternalSecurity>false</ExternalSecurity>
				<IsBucketWeb>false</IsBucketWeb>
				<UsedInAutocat>false</UsedInAutocat>
			</sWebMetadata>
			<vWebs>
				<_sWebWithTime>
					<Url>https://sharepoint.invalid/sites/demo/projects</Url>
					<LastModified>2024-06-03T09:00:28Z</LastModified>
				</_sWebWithTime>
			</vWebs>
			<vLists>
				<_sListWithTime>
					<InternalName>{d832d3b5-a3bb-550a-89f3-2a78c2ce59c5}</InternalName>
					<LastModified>2024-06-03T09:00:10Z</LastModified>
					<IsEmpty>false</IsEmpty>
				</_sListWithTime>
				<_sListWithTime>
					<InternalName>{b3444c22-ab8f-508f-8003-1393d6dda06e}</InternalName>
					<LastModified>2024-06-03T09:00:20Z</LastModified>
					<IsEmpty>false</IsEmpty>
				</_sListWithTime>
				<_sListWithTime>
					<InternalName>{eb3ccf61-9514-59e2-994b-752ea8f18431}</InternalName>
					<LastModified>2024-06-03T09:00:24Z</LastModified>
					<IsEmpty>false</IsEmpty>
				</_sListWithTime>
			</vLists>
			<vFPUrls />
			<strRoles>&lt;Roles&gt;&lt;Role ID=&quot;1073741829&quot; Name=&quot;Full Control&quot; Hidden=&quot;False&quot; Type=&quot;Administrator&quot; BasePermissions=&quot;9223372036854775807&quot; /&gt;&lt;Role ID=&quot;1073741827&quot; Name=&quot;Contribute&quot; Hidden=&quot;False&quot; Type=&quot;Contributor&quot; BasePermissions=&quot;1856436900591&quot; /&gt;&lt;Role ID=&quot;1073741826&quot; Name=&quot;Read&quot; Hidden=&quot;False&quot; Type=&quot;Reader&quot; BasePermissions=&quot;756052856929&quot; /&gt;&lt;/Roles&gt;</strRoles>
			<vRolesUsers>
				<string>&lt;Users /&gt;</string>
				<string>&lt;Users /&gt;</string>
				<string>&lt;Users /&gt;</string>
			</vRolesUsers>
			<vRolesGroups>
				<string>&lt;Groups&gt;&lt;Group ID=&quot;900001&quot; Name=&quot;Bike Workshop Owners&quot; Description=&quot;People with the role Full Control&quot; OwnerID=&quot;900001&quot; OwnerIsUser=&quot;False&quot; /&gt;&lt;/Groups&gt;</string>
				<string>&lt;Groups&gt;&lt;Group ID=&quot;900002&quot; Name=&quot;Bike Workshop Members&quot; Description=&quot;People with the role Contribute&quot; OwnerID=&quot;900001&quot; OwnerIsUser=&quot;False&quot; /&gt;&lt;/Groups&gt;</string>
				<string>&lt;Groups&gt;&lt;Group ID=&quot;900003&quot; Name=&quot;Bike Workshop Visitors&quot; Description=&quot;People with the role Read&quot; OwnerID=&quot;900001&quot; OwnerIsUser=&quot;False&quot; /&gt;&lt;/Groups&gt;</string>
			</vRolesGroups>
		</GetWebResponse>
	</soap:Body>
	</soap:Envelope>