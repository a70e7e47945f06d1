<GetView>
  <listName>{B3444C22-AB8F-508F-8003-1393D6DDA06E}</listName>
  <viewName>{19AC6B0A-5495-55B7-8AAC-F63F634D4F2C}</viewName>
</GetView>
