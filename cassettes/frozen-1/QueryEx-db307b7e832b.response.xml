<?xml version="1.0" encoding="utf-8"?>
	<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
	<soap:Body>
		<QueryExResponse xmlns="http://microsoft.com/webservices/OfficeServer/QueryService">
			<QueryExResult>
				<xs:schema id="Results" xmlns="" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:msprop="urn:schemas-microsoft-com:xml-msprop" xmlns:msdata="urn:schemas-microsoft-com:xml-msdata">
					<xs:element name="Results" msdata:IsDataSet="true" msprop:QueryTerms="pump;" msprop:IgnoredNoiseWords="" msprop:SpellingSuggestion="" msprop:Keyword="pump" msprop:Definition="Any of the plant&#39;s water or coolant pumps." msprop:ElapsedTime="16">
						<xs:complexType>
							<xs:choice minOccurs="0" maxOccurs="unbounded">
								<xs:element name="RelevantResults" msprop:TotalRows="6" msprop:IsTotalRowsExact="True">
									<xs:complexType>
										<xs:sequence>
											<xs:element name="Title" type="xs:string" minOccurs="0" />
											<xs:element name="Size" type="xs:long" minOccurs="0" />
											<xs:element name="WorkId" type="xs:long" minOccurs="0" />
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
							<Title>Pump maintenance manual</Title>
							<Size>73728</Size>
							<WorkId>1004</WorkId>
						</RelevantResults>
						<SpecialTermResults diffgr:id="SpecialTermResults1" msdata:rowOrder="0">
							<Title>Report a pump fault</Title>
							<Url>https://help.example.test/pumps</Url>
							<Description>The on-call fitter answers within the hour.</Description>
						</SpecialTermResults>
					</Results>
				</diffgr:diffgram>
			</QueryExResult>
		</QueryExResponse>
	</soap:Body>
	</soap:Envelope>