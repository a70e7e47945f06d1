<GetListCollection/>
