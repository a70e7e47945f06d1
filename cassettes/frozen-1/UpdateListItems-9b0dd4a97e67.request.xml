<UpdateListItems>
  <listName>{D832D3B5-A3BB-550A-89F3-2A78C2CE59C5}</listName>
  <updates>
    <Batch DateInUtc="TRUE" OnError="Return">
      <Method Cmd="Delete" ID="1">
        <Field Name="ID">1</Field>
      </Method>
    </Batch>
  </updates>
</UpdateListItems>
