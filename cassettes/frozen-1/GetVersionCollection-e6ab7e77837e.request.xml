<GetVersionCollection>
  <strlistID>{B3444C22-AB8F-508F-8003-1393D6DDA06E}</strlistID>
  <strlistItemID>1</strlistItemID>
  <strFieldName>_UIVersionString</strFieldName>
</GetVersionCollection>
