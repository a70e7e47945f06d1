<GetWeb>
  <webUrl>https://sharepoint.invalid/sites/demo</webUrl>
</GetWeb>
