<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<QueryExResponse xmlns="http://microsoft.com/webservices/OfficeServer/QueryService">
			<QueryExResult>
				<xs:schema id="Results" xmlns="" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:msprop="urn:schemas-microsoft-com:xml-msprop" xmlns:msdata="urn:schemas-microsoft-com:xml-msdata">
					<xs:element name="Results" msdata:IsDataSet="true" msprop:QueryTerms="cool;bikes;" msprop:IgnoredNoiseWords="" msprop:SpellingSuggestion="" msprop:Keyword="" msprop:Definition="" msprop:ElapsedTime="16">
						<xs:complexType>
							<xs:choice minOccurs="0" maxOccurs="unbounded">
								<xs:element name="RelevantResults" msprop:TotalRows="4" msprop:IsTotalRowsExact="True">
									<xs:complexType>
										<xs:sequence>
											<xs:element name="WorkId" type="xs:long" minOccurs="0" />
											<xs:element name="Rank" type="xs:long" minOccurs="0" />
											<xs:element name="Title" type="xs:string" minOccurs="0" />
											<xs:element name="Author" msdata:DataType="System.String[], mscorlib, Version=4.0.0.0, Culture=neutral" type="xs:anyType" minOccurs="0" />
											<xs:element name="Size" type="xs:long" minOccurs="0" />
											<xs:element name="Path" type="xs:string" minOccurs="0" />
											<xs:element name="Description" type="xs:string" minOccurs="0" />
											<xs:element name="Write" type="xs:dateTime" minOccurs="0" />
											<xs:element name="SiteName" type="xs:string" minOccurs="0" />
											<xs:element name="CollapsingStatus" type="xs:long" minOccurs="0" />
											<xs:element name="HitHighlightedSummary" type="xs:string" minOccurs="0" />
											<xs:element name="HitHighlightedProperties" type="xs:string" minOccurs="0" />
											<xs:element name="ContentClass" type="xs:string" minOccurs="0" />
											<xs:element name="IsDocument" type="xs:boolean" minOccurs="0" />
											<xs:element name="PictureThumbnailURL" type="xs:string" minOccurs="0" />
											<xs:element name="ServerRedirectedURL" type="xs:string" minOccurs="0" />
										</xs:sequence>
									</xs:complexType>
								</xs:element>
								<xs:element name="SpecialTermResults">
									<xs:complexType>
										<xs:sequence>
											<xs:element name="Title" type="xs:string" minOccurs="0" />
											<xs:element name="Url" type="xs:string" minOccurs="0" />
											<xs:element name="Description" type="xs:string" minOccurs="0" />
										</xs:sequence>
									</xs:complexType>
								</xs:element>
							</xs:choice>
						</xs:complexType>
					</xs:element>
				</xs:schema>
				<diffgr:diffgram xmlns:msdata="urn:schemas-microsoft-com:xml-msdata" xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1">
					<Results xmlns="">
						<RelevantResults diffgr:id="RelevantResults1" msdata:rowOrder="0">
							<WorkId>1001</WorkId>
							<Rank>730</Rank>
							<Title>Cool bikes for the summer fleet</Title>
							<Author>
								<string>Ada Okafor</string>
							</Author>
							<Size>18432</Size>
							<Path>https://files.example.test/fleet/summer-fleet.docx</Path>
							<Write>2024-01-03T09:30:00+00:00</Write>
							<SiteName>https://files.example.test</SiteName>
							<HitHighlightedSummary>Twelve &lt;c0&gt;cool&lt;/c0&gt; &lt;c1&gt;bikes&lt;/c1&gt; arrive in June for getting round the plant. Each &lt;c1&gt;bike&lt;/c1&gt; has a basket, lights &amp;amp; a lock, and is booked at &lt;ddd/&gt;</HitHighlightedSummary>
							<HitHighlightedProperties>&lt;HHTitle&gt;&lt;c0&gt;Cool&lt;/c0&gt; &lt;c1&gt;bikes&lt;/c1&gt; for the summer fleet&lt;/HHTitle&gt;&lt;HHUrl&gt;https://files.example.test/fleet/summer-fleet.docx&lt;/HHUrl&gt;</HitHighlightedProperties>
							<IsDocument>true</IsDocument>
						</RelevantResults>
						<RelevantResults diffgr:id="RelevantResults2" msdata:rowOrder="1">
							<WorkId>1002</WorkId>
							<Rank>630</Rank>
							<Title>Cargo bikes: a buyer&#39;s guide</Title>
							<Author>
								<string>Li Wei</string>
								<string>Ann Roe</string>
							</Author>
							<Size>36864</Size>
							<Path>https://files.example.test/fleet/cargo-guide.pdf</Path>
							<Write>2024-02-06T09:30:00+00:00</Write>
							<SiteName>https://files.example.test</SiteName>
							<HitHighlightedSummary>&lt;ddd/&gt; five models on the yard&amp;#39;s ramps. The long-tail &lt;c1&gt;bikes&lt;/c1&gt; look &lt;c0&gt;cool&lt;/c0&gt; and carry a spare pump, but the box &lt;c1&gt;bikes&lt;/c1&gt; take twice the load.</HitHighlightedSummary>
							<HitHighlightedProperties>&lt;HHTitle&gt;Cargo &lt;c1&gt;bikes&lt;/c1&gt;: a buyer&amp;#39;s guide&lt;/HHTitle&gt;&lt;HHUrl&gt;https://files.example.test/fleet/cargo-guide.pdf&lt;/HHUrl&gt;</HitHighlightedProperties>
							<IsDocument>true</IsDocument>
						</RelevantResults>
						<RelevantResults diffgr:id="RelevantResults3" msdata:rowOrder="2">
							<WorkId>1020</WorkId>
							<Rank>520</Rank>
							<Title>Welcome</Title>
							<Author>
								<string>Ada Okafor</string>
							</Author>
							<Size>57</Size>
							<Path>https://sharepoint.invalid/sites/demo/Documents/Welcome.txt</Path>
							<Write>2024-06-03T09:00:21+00:00</Write>
							<SiteName>https://sharepoint.invalid/sites/demo</SiteName>
							<CollapsingStatus>0</CollapsingStatus>
							<HitHighlightedSummary>Welcome to the workshop. We build and repair &lt;c0&gt;cool&lt;/c0&gt; &lt;c1&gt;bikes&lt;/c1&gt;.</HitHighlightedSummary>
							<HitHighlightedProperties>&lt;HHTitle&gt;Welcome&lt;/HHTitle&gt;&lt;HHUrl&gt;https://sharepoint.invalid/sites/demo/Documents/Welcome.txt&lt;/HHUrl&gt;</HitHighlightedProperties>
							<ContentClass>STS_ListItem_DocumentLibrary</ContentClass>
							<IsDocument>true</IsDocument>
						</RelevantResults>
						<RelevantResults diffgr:id="RelevantResults4" msdata:rowOrder="3">
							<WorkId>1003</WorkId>
							<Rank>520</Rank>
							<Title>Workshop rules</Title>
							<Author>
								<string>Ann Roe</string>
							</Author>
							<Size>55296</Size>
							<Path>https://files.example.test/workshop/rules.docx</Path>
							<Write>2024-03-09T09:30:00+00:00</Write>
							<SiteName>https://files.example.test</SiteName>
							<HitHighlightedSummary>Let brake discs &lt;c0&gt;cool&lt;/c0&gt; before you touch them. Hang &lt;c1&gt;bikes&lt;/c1&gt; by the front wheel, and put the track pump back on its hook.</HitHighlightedSummary>
							<HitHighlightedProperties>&lt;HHTitle&gt;Workshop rules&lt;/HHTitle&gt;&lt;HHUrl&gt;https://files.example.test/workshop/rules.docx&lt;/HHUrl&gt;</HitHighlightedProperties>
							<IsDocument>true</IsDocument>
						</RelevantResults>
					</Results>
				</diffgr:diffgram>
			</QueryExResult>
		</QueryExResponse>
	</soap:Body>
	</soap:Envelope>