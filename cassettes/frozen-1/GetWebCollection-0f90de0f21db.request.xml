<GetWebCollection/>
