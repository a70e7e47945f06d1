<QueryEx>
  <queryXml>
    <QueryPacket>
      <Query>
        <SupportedFormats>
          <Format>urn:Microsoft.Search.Response.Document.Document</Format>
        </SupportedFormats>
        <Context>
          <QueryText language="en-US" type="STRING">pump</QueryText>
        </Context>
        <Range>
          <StartAt>1</StartAt>
          <Count>1</Count>
        </Range>
        <Properties>
          <Property name="Title"/>
          <Property name="Size"/>
          <Property name="WorkId"/>
        </Properties>
        <SortByProperties>
          <SortByProperty direction="Descending" name="Size" order="1"/>
        </SortByProperties>
        <ImplicitAndBehavior>true</ImplicitAndBehavior>
        <EnableStemming>true</EnableStemming>
        <TrimDuplicates>false</TrimDuplicates>
        <IgnoreAllNoiseQuery>false</IgnoreAllNoiseQuery>
        <IncludeRelevantResults>true</IncludeRelevantResults>
        <IncludeSpecialTermResults>true</IncludeSpecialTermResults>
        <IncludeHighConfidenceResults>false</IncludeHighConfidenceResults>
      </Query>
    </QueryPacket>
  </queryXml>
</QueryEx>
