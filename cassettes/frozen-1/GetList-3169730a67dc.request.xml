<GetList>
  <listName>{EB3CCF61-9514-59E2-994B-752EA8F18431}</listName>
</GetList>
