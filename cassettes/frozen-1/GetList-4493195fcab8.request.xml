<GetList>
  <listName>Tasks</listName>
</GetList>
