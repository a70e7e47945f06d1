<GetWeb>
  <webUrl>https://sharepoint.invalid/sites/demo/projects</webUrl>
</GetWeb>
