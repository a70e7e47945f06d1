<UpdateListItems>
  <listName>{D832D3B5-A3BB-550A-89F3-2A78C2CE59C5}</listName>
  <updates>
    <Batch DateInUtc="FALSE" OnError="Return">
      <Method Cmd="New" ID="1">
        <Field Name="Title">Bell &amp; horn</Field>
        <Field Name="Purchased">2024-06-01</Field>
        <Field Name="Price">9</Field>
      </Method>
    </Batch>
  </updates>
</UpdateListItems>
