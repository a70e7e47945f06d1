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
							</xs:choice>
						</xs:complexType>
					</xs:element>
				</xs:schema>
				<diffgr:diffgram xmlns:msdata="urn:schemas-microsoft-com:xml-msdata" xmlns:diffgr="urn:schemas-microsoft-com:xml-diffgram-v1" />
			</QueryExResult>
		</QueryExResponse>
	</soap:Body>
	</soap:Envelope>