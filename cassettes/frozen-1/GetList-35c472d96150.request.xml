<GetList>
  <listName>Documents</listName>
</GetList>
