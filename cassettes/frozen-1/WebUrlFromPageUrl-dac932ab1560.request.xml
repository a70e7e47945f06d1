<WebUrlFromPageUrl>
  <pageUrl>https://sharepoint.invalid/sites/demo</pageUrl>
</WebUrlFromPageUrl>
