<GetAttachmentCollection>
  <listName>{B3444C22-AB8F-508F-8003-1393D6DDA06E}</listName>
  <listItemID>1</listItemID>
</GetAttachmentCollection>
