<GetWeb/>
