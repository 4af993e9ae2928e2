// Written by scripts/make-crs-tables.js; do not edit.
// Derived from the EPSG Geodetic Parameter Dataset v13.102, owned by IOGP: https://epsg.org/terms-of-use.html

/** code, metres or degrees */
export const UNITS: string = `
1025|0.001
1026|1
1027|3.168876517273149e-11
1031|2.777777777778e-7
1032|8.802434770203e-15
1033|0.01
1034|3.1688765172731484e-10
1035|57.29577951308
1042|3.1688765172731486e-8
1043|8.802434770203e-12
9001|1
9002|0.3048
9003|0.3048006096012192
9005|0.3047972654
9014|1.8288
9030|1852
9031|1.0000135965
9033|20.11684023368047
9034|0.2011684023368047
9035|1609.3472186944375
9036|1000
9037|0.9143917962
9038|20.1166195164
9039|0.201166195164
9040|0.9143984146160287
9041|0.3047994715386762
9042|20.116765121552632
9043|0.2011676512155263
9050|0.9143992
9051|0.3047997333333333
9052|20.1167824
9053|0.201167824
9060|0.9143992042898124
9061|0.30479973476327077
9062|20.116782494375872
9063|0.2011678249437587
9070|0.30480083333333335
9080|0.30479951024814694
9081|0.30479841
9082|0.3047996
9083|0.3047995
9084|0.9143985307444408
9085|0.91439523
9086|0.9143988
9087|0.9143985
9093|1609.344
9094|0.3047997101815088
9095|0.3048007491
9096|0.9144
9097|20.1168
9098|0.201168
9099|0.914398
9101|57.29577951308
9102|1
9103|0.01666666666667
9104|0.0002777777777778
9105|0.9
9106|0.9
9107|1
9108|1
9109|0.00005729577951308
9110|1
9111|1
9112|0.009
9113|0.00009
9114|0.05625
9115|1
9116|1
9117|1
9118|1
9119|1
9120|1
9121|1
9122|1
9204|100.58420116840234
9205|50.29210058420117
9206|25.146050292100586
9207|37.5
9208|25
9209|12.5
9210|6.25
9211|3.125
9300|0.30479933333333337
9301|20.116756
9302|0.20116756
`;

/** code, degrees east */
export const MERIDIANS: string = `
1026|12.57775
8901|0
8902|-9.131906111111
8903|2.33722917
8904|-74.08091666667
8905|-3.687375
8906|12.45233333333
8907|7.439583333333
8908|106.8077194444
8909|-17.66666666667
8910|4.367975
8911|18.05827777778
8912|23.7163375
8913|10.72291666667
8914|2.337208333333
`;

/** code, semi-major axis, inverse flattening */
export const ELLIPSOIDS: string = `
1024|6378137|298.257222101
1025|6378136.5|298.2564151
1026|6376045|310
7001|6377563.396|299.3249646
7002|6377340.189|299.3249646
7003|6378160|298.25
7004|6377397.155|299.1528128
7005|6377492.018|299.1528128
7007|6378293.645208759|294.26067636926103
7008|6378206.4|294.9786982138982
7010|6378300.789|293.4663155389811
7011|6378249.2|293.4660212936269
7012|6378249.145|293.465
7013|6378249.145|293.4663077
7014|6378249.2|293.46598
7015|6377276.345|300.8017
7016|6377298.556|300.8017
7018|6377304.063|300.8017
7019|6378137|298.257222101
7020|6378200|298.3
7021|6378160|298.247
7022|6378388|297
7024|6378245|298.3
7025|6378145|298.25
7027|6376523|308.64
7028|6378298.3|294.73
7029|6378300|296
7030|6378137|298.257223563
7031|6378137|298.257223563
7032|6378136.2|298.257223563
7033|6378136.3|298.257223563
7034|6378249.144808011|293.46630765562986
7036|6378160|298.247167427
7041|6378135|298.257
7042|6377299.36559538|300.80172554336184
7043|6378135|298.26
7044|6377301.243|300.8017255
7045|6377299.151|300.8017255
7046|6377483.865280419|299.1528128
7048|6371007|0
7049|6378140|298.257
7050|6378160|298.25
7051|6377019.27|300
7052|6370997|0
7053|6378270|297
7054|6378136|298.257839303
7055|6378306.3696|293.46630765562986
7056|6377295.664|300.8017
7057|6371228|0
7058|6378273|298.279411123064
7006|6377483.865|299.1528128
7009|6378450.047548895|294.978697164674
7035|6371000|0
7047|6370997|0
7059|6378137|0
`;

/** code, geographic CRS, ellipsoid, meridian, Esri's name, then =each plain name */
export const DATUMS: string = `
1024|3819|7004|8901|D_Hungarian_Datum_1909|=hungariandatum1909|=hd1909|
1025|3821|7050|8901|D_TWD_1967|=taiwandatum1967|=twd67|=twd1967|
1026|3824|7019|8901|D_TWD_1997|=taiwandatum1997|=twd97|=twd1997|
1029|3889|7019|8901|D_Iraqi_Geospatial_Reference_System|=iraqigeospatialreferencesystem|=igrs|
1031|3906|7004|8901|D_MGI_1901|=mgi1901|=hr1901|=d48|
1032|4023|7019|8901|D_MOLDREF99|=moldref99|=etrs89mdamoldref99|
1033|4046|7019|8901|D_Reseau_Geodesique_de_la_RDC_2005|=reseaugeodesiquedelardc2005|=rgrdc2005|
1034|4075|7019|8901|D_Serbian_Reference_Network_1998|=serbianreferencenetwork1998|=sref98|=etrs89srbsref98|
1035|4081|7019|8901|D_Red_Geodesica_de_Canarias_1995|=redgeodesicadecanarias1995|=regcan95|
6120|4120|7004|8901|D_Greek|=greek|=oldgreek|
6121|4121|7019|8901|D_GGRS_1987|=greekgeodeticreferencesystem1987|=ggrs87|=ggrs1987|
6122|4122|7041|8901|D_ATS_1977|=averageterrestrialsystem1977|=ats77|=ats1977|
6123|4123|7022|8901|D_KKJ|=kartastokoordinaattijarjestelma1966|=kkj|=kartastokoordinaattijrjestelm1966|=kartastokoordinaatijrjestelm1966|
6124|4124|7004|8901|D_RT_1990|=riketskoordinatsystem1990|=rt90|=rt1990|
6127|4127|7008|8901|D_Tete|=tete|=tete1960|
6128|4128|7008|8901|D_Madzansua|=madzansua|
6129|4129|7008|8901|D_Observatario|=observatario|
6130|4130|7030|8901|D_Moznet|=moznetitrf94|=moznet|
6131|4131|7015|8901|D_Indian_1960|=indian1960|=indiandmareduced|
6132|4132|7012|8901|D_FD_1958|=finaldatum1958|=fd58|=fd1958|
6133|4133|7019|8901|D_Estonia_1992|=estonia1992|=est92|
6134|4134|7012|8901|D_PDO_1993|=pdosurveydatum1993|=psd93|=pdo1993|
6135|4135|7008|8901|D_Old_Hawaiian|=oldhawaiian|
6136|4136|7008|8901|D_St_Lawrence_Island|=stlawrenceisland|
6137|4137|7008|8901|D_St_Paul_Island|=stpaulisland|
6138|4138|7008|8901|D_St_George_Island|=stgeorgeisland|
6139|4139|7008|8901|D_Puerto_Rico|=puertorico|
6141|4141|7019|8901|D_Israel|=israel1993|=israel|=newisraelidatum|=nid|
6142|4142|7012|8901|D_Locodjo_1965|=locodjo1965|=ctedivoireivorycoast|
6143|4143|7012|8901|D_Abidjan_1987|=abidjan1987|=ctedivoireivorycoast|
6144|4144|7015|8901|D_Kalianpur_1937|=kalianpur1937|
6145|4145|7044|8901|D_Kalianpur_1962|=kalianpur1962|
6146|4146|7045|8901|D_Kalianpur_1975|=kalianpur1975|
6147|4147|7024|8901|D_Hanoi_1972|=hanoi1972|
6148|4148|7030|8901|D_Hartebeesthoek_1994|=hartebeesthoek94|=hartebeesthoek1994|
6149|4149|7004|8901|D_CH1903|=ch1903|
6150|4150|7004|8901|D_CH1903+|=ch1903plus|
6151|4151|7019|8901|D_Swiss_TRF_1995|=swissterrestrialreferencesystem1995|=chtrs95|=swissterrestrialreferenceframe1995chtrf95|=swisstrf1995|=etrs89chechtrs95|=chtrf95|
6152|4152|7019|8901|D_North_American_1983_HARN|=nad83highaccuracyreferencenetwork|=nad83harn|=nad83highprecisiongeodeticnetwork|=nad83hpgn|=guamgeodeticnetwork1993|=nad83|=nad83highaccuracyregionalnetwork|=northamerican1983harn|
6153|4153|7022|8901|D_Rassadiran|=rassadiran|
6154|4154|7022|8901|D_European_1950_ED77|=europeandatum19501977|=ed50ed77|=european1950ed77|
6155|4155|7011|8901|D_Dabola_1981|=dabola1981|
6156|4156|7004|8901|D_S_JTSK|=systemoftheunifiedtrigonometricalcadastralnetwork|=sjtsk|=systmjednotntrigonometrickstkatastrln|=systmjednotnejtrigonometrickejsietekatastrlnej|=jednotntrigonometrickstekatastrln|
6157|4157|7007|8901|D_Mount_Dillon|=mountdillon|
6158|4158|7022|8901|D_Naparima_1955|=naparima1955|
6159|4159|7022|8901|D_European_Libyan_1979|=europeanlibyandatum1979|=eld79|=europeanlibyan1979|
6160|4160|7022|8901|D_Chos_Malal_1914|=chosmalal1914|=quinihuao|=quiihuao|
6161|4161|7022|8901|D_Pampa_del_Castillo|=pampadelcastillo|
6162|4162|7004|8901|D_Korean_Datum_1985|=koreandatum1985|=korean1985|
6163|4163|7030|8901|D_Yemen_NGN_1996|=yemennationalgeodeticnetwork1996|=yemenngn96|=yngn96|=yemenngn1996|
6164|4164|7024|8901|D_South_Yemen|=southyemen|
6165|4165|7022|8901|D_Bissau|=bissau|
6166|4166|7030|8901|D_Korean_Datum_1995|=koreandatum1995|=korean1995|
6167|4167|7019|8901|D_NZGD_2000|=newzealandgeodeticdatum2000|=nzgd2000|
6168|4168|7029|8901|D_Accra|=accra|
6169|4169|7008|8901|D_American_Samoa_1962|=americansamoa1962|
6170|4170|7019|8901|D_SIRGAS|=sistemadereferenciageocentricoparaamericadelsur1995|=sirgas1995|=sirgas|
6171|4171|7019|8901|D_RGF_1993|=reseaugeodesiquefrancais1993v1|=rgf93v1|=rseaugodsiquefranais1993|=reseaugeodesiquefrancais1993|=rgf1993|=etrs89frargf93v1|=rgf93|
6173|4173|7019|8901|D_IRENET95|=irenet95|=etrs89|=etrs89ireetrf2000|
6174|4174|7029|8901|D_Sierra_Leone_1924|=sierraleonecolony1924|=sierraleone1924|=sierraleonepeninsular1924|
6175|4175|7012|8901|D_Sierra_Leone_1968|=sierraleone1968|
6176|4176|7019|8901|D_Australian_Antarctic_1998|=australianantarcticdatum1998|=australianantarctic|=aad98|=australianantarctic1998|
6178|4178|7024|8901|D_Pulkovo_1942_Adj_1983|=pulkovo194283|=4283|=pulkovo1942adj1983|
6179|4179|7024|8901|D_Pulkovo_1942_Adj_1958|=pulkovo194258|=4258|=pulkovo1942adj1958|
6180|4180|7019|8901|D_Estonia_1997|=estonia1997|=est97|=etrs89estest97|
6181|4181|7022|8901|D_Luxembourg_Reference_Frame|=luxembourgreferenceframe|=luref|=luxembourg1930|=ntl|=nouvelletriangulationduluxembourg|
6182|4182|7022|8901|D_Azores_Occidental_Islands_1939|=azoresoccidentalislands1939|=azoresoccidental1939|=observatarioflores|=observatoriometeorologico1939|=observatorio1966|
6183|4183|7022|8901|D_Azores_Central_Islands_1948|=azorescentralislands1948|=azorescentral1948|=graciosa|=basesw|
6184|4184|7022|8901|D_Azores_Oriental_Islands_1940|=azoresorientalislands1940|=azoresoriental1940|=saobras|
6188|4188|7001|8901|D_OSNI_1952|=osni1952|
6189|4189|7019|8901|D_REGVEN|=redgeodesicavenezolana|=regven|=sirgasregven|
6190|4190|7019|8901|D_POSGAR_1998|=posicionesgeodesicasargentinas1998|=posgar98|=posicionesgeodsicasargentinas1998|=posgar|=posgar1998|
6191|4191|7024|8901|D_Albanian_1987|=albanian1987|=alb86|
6192|4192|7022|8901|D_Douala_1948|=douala1948|
6193|4193|7011|8901|D_Manoca_1962|=manoca1962|
6194|4194|7022|8901|D_Qornoq_1927|=qornoq1927|=qoornoq1927|
6195|4195|7022|8901|D_Scoresbysund_1952|=scoresbysund1952|
6196|4196|7022|8901|D_Ammassalik_1958|=ammassalik1958|
6197|4197|7012|8901|D_Garoua|=garoua|
6198|4198|7012|8901|D_Kousseri|=kousseri|
6199|4199|7022|8901|D_Egypt_1930|=egypt1930|=newegyptian|
6200|4200|7024|8901|D_Pulkovo_1995|=pulkovo1995|
6201|4201|7012|8901|D_Adindan|=adindan|=bluenile1958|
6202|4202|7003|8901|D_Australian_1966|=australiangeodeticdatum1966|=agd66|=australian1966|
6203|4203|7003|8901|D_Australian_1984|=australiangeodeticdatum1984|=agd84|=australian1984|
6204|4204|7022|8901|D_Ain_el_Abd_1970|=ainelabd1970|=ainelabd|
6205|4205|7024|8901|D_Afgooye|=afgooye|
6206|4206|7011|8901|D_Agadez|=agadez|
6207|4207|7022|8901|D_Lisbon|=lisbon1937|=lisbon|
6208|4208|7022|8901|D_Aratu|=aratu|
6209|4209|7013|8901|D_Arc_1950|=arc1950|
6210|4210|7012|8901|D_Arc_1960|=arc1960|
6211|4211|7004|8901|D_Batavia|=batavia|=genuk|
6212|4212|7012|8901|D_Barbados_1938|=barbados1938|
6213|4213|7011|8901|D_Beduaram|=beduaram|
6214|4214|7024|8901|D_Beijing_1954|=beijing1954|
6215|4215|7022|8901|D_Belge_1950|=reseaunationalbelge1950|=bd50|=belge1950|
6216|4216|7008|8901|D_Bermuda_1957|=bermuda1957|
6218|4218|7022|8901|D_Bogota|=bogota1975|=bogota|
6219|4219|7004|8901|D_Bukit_Rimpah|=bukitrimpah|
6220|4220|7012|8901|D_Camacupa|=camacupa1948|=camacupa|
6221|4221|7022|8901|D_Campo_Inchauspe|=campoinchauspe|
6222|4222|7013|8901|D_Cape|=cape|=southafrica|
6223|4223|7011|8901|D_Carthage|=carthage|
6224|4224|7022|8901|D_Chua|=chua|
6225|4225|7022|8901|D_Corrego_Alegre|=corregoalegre197072|=corregoalegre|
6227|4227|7011|8901|D_Deir_ez_Zor|=deirezzor|=levant|
6229|4229|7020|8901|D_Egypt_1907|=egypt1907|=oldegyptian|
6230|4230|7022|8901|D_European_1950|=europeandatum1950|=ed50|=european1950|
6231|4231|7022|8901|D_European_1987|=europeandatum1987|=ed87|=european1987|
6232|4232|7012|8901|D_Fahud|=fahud|
6236|4236|7022|8901|D_Hu_Tzu_Shan|=hutzushan1950|=hutzushan|
6237|4237|7036|8901|D_Hungarian_1972|=hungariandatum1972|=hd72|=hungarian1972|
6238|4238|7021|8901|D_Indonesian_1974|=indonesiandatum1974|=id74|=indonesian1974|
6239|4239|7015|8901|D_Indian_1954|=indian1954|
6240|4240|7015|8901|D_Indian_1975|=indian1975|
6241|4241|7034|8901|D_Jamaica_1875|=jamaica1875|
6242|4242|7008|8901|D_Jamaica_1969|=jamaica1969|=jad69|
6243|4243|7042|8901|D_Kalianpur_1880|=kalianpur1880|
6244|4244|7015|8901|D_Kandawala|=kandawala|
6245|4245|7018|8901|D_Kertau|=kertau1968|=malaysiarevisedtriangulation1968|=mrt68|=kertau|
6246|4246|7012|8901|D_Kuwait_Oil_Company|=kuwaitoilcompany|=koc|
6247|4247|7022|8901|D_La_Canoa|=lacanoa|
6248|4248|7022|8901|D_Provisional_S_American_1956|=provisionalsouthamericandatum1956|=psad56|=provisionalsamerican1956|
6249|4249|7022|8901|D_Lake|=lake|
6250|4250|7012|8901|D_Leigon|=leigon|
6251|4251|7012|8901|D_Liberia_1964|=liberia1964|
6252|4252|7011|8901|D_Lome|=lome|
6253|4253|7008|8901|D_Luzon_1911|=luzon1911|
6254|4254|7022|8901|D_Hito_XVIII_1963|=hitoxviii1963|
6255|4255|7022|8901|D_Herat_North|=heratnorth|
6256|4256|7012|8901|D_Mahe_1971|=mahe1971|
6257|4257|7004|8901|D_Makassar|=makassar|
6258|4258|7019|8901|D_ETRS_1989|=europeanterrestrialreferencesystem1989|=etrs89|=etrs1989|
6259|4259|7022|8901|D_Malongo_1987|=malongo1987|=mhast|
6261|4261|7011|8901|D_Merchich|=merchich|
6262|4262|7004|8901|D_Massawa|=massawa|
6263|4263|7012|8901|D_Minna|=minna|
6265|4265|7022|8901|D_Monte_Mario|=montemario|=rome1940|
6266|4266|7011|8901|D_Mporaloko|=mporaloko|
6267|4267|7008|8901|D_North_American_1927|=northamericandatum1927|=nad27|=northamerican1927|
6269|4269|7019|8901|D_North_American_1983|=northamericandatum1983|=nad83|=nad831986|=nad83original|=northamerican1983|
6270|4270|7012|8901|D_Nahrwan_1967|=nahrwan1967|
6271|4271|7022|8901|D_Naparima_1972|=naparima1972|
6272|4272|7022|8901|D_New_Zealand_1949|=newzealandgeodeticdatum1949|=nzgd49|=gd49|=newzealand1949|
6273|4273|7005|8901|D_NGO_1948|=ngo1948|
6274|4274|7022|8901|D_Datum_73|=datum73|
6275|4275|7011|8901|D_NTF|=nouvelletriangulationfrancaise|=ntf|
6276|4276|7025|8901|D_NSWC_9Z_2|=nswc9z2|
6277|4277|7001|8901|D_OSGB_1936|=ordnancesurveyofgreatbritain1936|=osgb36|=osgb1936|
6278|4278|7001|8901|D_OSGB_1970_SN|=osgb1970sn|=osgb70|
6279|4279|7001|8901|D_OS_SN_1980|=ossn1980|=ossn80|
6281|4281|7010|8901|D_Palestine_1923|=palestine1923|=oldisraelidatum|=oid|
6282|4282|7011|8901|D_Pointe_Noire|=congo1960pointenoire|=pointenoire|
6283|4283|7019|8901|D_GDA_1994|=geocentricdatumofaustralia1994|=gda94|=gda1994|
6284|4284|7024|8901|D_Pulkovo_1942|=pulkovo1942|
6285|4285|7022|8901|D_Qatar|=qatar1974|=qatar|
6286|4286|7020|8901|D_Qatar_1948|=qatar1948|
6288|4288|7022|8901|D_Loma_Quintana|=lomaquintana|
6289|4289|7004|8901|D_Amersfoort|=amersfoort|=rdbessel|
6292|4292|7022|8901|D_Sapper_Hill_1943|=sapperhill1943|
6293|4293|7046|8901|D_Schwarzeck|=schwarzeck|
6295|4295|7004|8901|D_Serindung|=serindung|
6297|4297|7022|8901|D_Tananarive_1925|=tananarive1925|=tananarive|
6298|4298|7016|8901|D_Timbalai_1948|=timbalai1948|=timbalai1968|=borneotriangulationof1968|=bt68|
6299|4299|7002|8901|D_TM65|=tm65|=ire65|
6300|4300|7002|8901|D_TM75|=geodeticdatumof1965|=tm75|=1975mappingadjustment|
6301|4301|7004|8901|D_Tokyo|=tokyo|=tokyo1918|
6302|4302|7007|8901|D_Trinidad_1903|=trinidad1903|
6303|4303|7020|8901|D_Trucial_Coast_1948|=trucialcoast1948|=tc1948|
6304|4304|7011|8901|D_Voirol_1875|=voirol1875|
6306|4306|7004|8901|D_Bern_1938|=bern1938|
6307|4307|7012|8901|D_Nord_Sahara_1959|=nordsahara1959|
6308|4308|7004|8901|D_Stockholm_1938|=stockholm1938|=rt38|=riketskoordinatsystem1938|
6309|4309|7022|8901|D_Yacare|=yacare|=rouusams|
6310|4310|7011|8901|D_Yoff|=yoff|
6311|4311|7022|8901|D_Zanderij|=zanderij|
6312|4312|7004|8901|D_MGI|=militargeographischeinstitut|=mgi|=hermannskogel|
6313|4313|7022|8901|D_Belge_1972|=reseaunationalbelge1972|=bd72|=belge1972|
6314|4314|7004|8901|D_Deutsches_Hauptdreiecksnetz|=deutscheshauptdreiecksnetz|=dhdn|=potsdam|=deutschehauptdreiecksnetz|
6315|4315|7011|8901|D_Conakry_1905|=conakry1905|
6316|4316|7022|8901|D_Dealul_Piscului_1933|=dealulpiscului1930|=dealulpiscului1933|
6318|4318|7030|8901|D_NGN|=nationalgeodeticnetwork|=ngn|
6319|4319|7019|8901|D_Kuwait_Utility|=kuwaitutility|=kudams|
6322|4322|7043|8901|D_WGS_1972|=worldgeodeticsystem1972|=wgs72|=wgs1972|
6324|4324|7043|8901|D_WGS_1972_BE|=wgs72transitbroadcastephemeris|=wgs72be|=wgs1972be|
6326|4326|7030|8901|D_WGS_1984|=worldgeodeticsystem1984|=wgs84|=wgs1984|
1038|4463|7019|8901|D_Reseau_Geodesique_de_St_Pierre_et_Miquelon_2006|=reseaugeodesiquedesaintpierreetmiquelon2006|=rgspm06|=reseaugeodesiquedestpierreetmiquelon2006|=rgspm2006|
1036|4470|7019|8901|D_Reseau_Geodesique_de_Mayotte_2004|=reseaugeodesiquedemayotte2004|=rgm04|=rgm2004|
1037|4475|7022|8901|D_Cadastre_1997|=cadastre1997|
1042|4483|7019|8901|D_Mexican_Datum_of_1993|=mexicoitrf92|=redgeodesicanacional1992|=mexicandatumof1993|=rgna1993|=redgeodesicanacional1993|
1043|4490|1024|8901|D_China_2000|=china2000|=chinageodeticcoordinatesystem2000|
1045|4555|7024|8901|D_New_Beijing|=newbeijing|
1047|4558|7019|8901|D_RRAF_1991|=reseaudereferencedesantillesfrancaises1991|=rraf1991|=rraf91|
6600|4600|7012|8901|D_Anguilla_1957|=anguilla1957|
6601|4601|7012|8901|D_Antigua_1943|=antigua1943|
6602|4602|7012|8901|D_Dominica_1945|=dominica1945|
6603|4603|7012|8901|D_Grenada_1953|=grenada1953|
6604|4604|7012|8901|D_Montserrat_1958|=montserrat1958|
6605|4605|7012|8901|D_St_Kitts_1955|=stkitts1955|
6606|4606|7012|8901|D_St_Lucia_1955|=stlucia1955|
6607|4607|7012|8901|D_St_Vincent_1945|=stvincent1945|
6608|4608|7008|8901|D_NAD_1927_Definition_1976|=northamericandatum19271976|=nad2776|=nad1927definition1976|
6609|4609|7008|8901|D_NAD_1927_CGQ77|=northamericandatum1927cgq77|=nad27cgq77|=cgq77|=nad1927cgq77|
6610|4610|7049|8901|D_Xian_1980|=xian1980|
6611|4611|7022|8901|D_Hong_Kong_1980|=hongkong1980|=hk80|
6612|4612|7019|8901|D_JGD_2000|=japanesegeodeticdatum2000|=jgd2000|
6613|4613|7004|8901|D_Gunung_Segara|=gunungsegara|=segara|=samboja|=p2exc|=p2exct9|
6614|4614|7022|8901|D_QND_1995|=qatarnationaldatum1995|=qnd95|=qnd1995|
6615|4615|7022|8901|D_Porto_Santo_1936|=portosanto1936|=portosanto|=madeirasebase|=basese|
6616|4616|7022|8901|D_Selvagem_Grande_1938|=selvagemgrande|=selvagemgrande1938|=marcoastro|
6140|4617|7019|8901|D_North_American_1983_CSRS|=nad83canadianspatialreferencesystem|=nad83csrs|=northamerican1983csrs|=northamerican1983csrs98|
6618|4618|7050|8901|D_South_American_1969|=southamericandatum1969|=sad69|=southamerican1969|
6619|4619|7019|8901|D_SWEREF99|=sweref99|=etrs89swesweref99|
6620|4620|7012|8901|D_Point_58|=point58|=12thparalleltraverse|
6621|4621|7022|8901|D_Fort_Marigot|=fortmarigot|
6622|4622|7022|8901|D_Sainte_Anne|=guadeloupe1948|=sainteanne|
6623|4623|7022|8901|D_CSG_1967|=centrespatialguyanais1967|=csg67|=guyanefrancaise|=csg1967|
6624|4624|7019|8901|D_RGFG_1995|=reseaugeodesiquefrancaisguyane1995|=rgfg95|=rgfg1995|
6625|4625|7022|8901|D_Fort_Desaix|=martinique1938|=fortdesaix|
6626|4626|7022|8901|D_Reunion_1947|=reunion1947|=pitondesneiges|
6627|4627|7019|8901|D_RGR_1992|=reseaugeodesiquedelareunion1992|=rgr92|=rgr1992|
6628|4628|7022|8901|D_Tahiti_1952|=tahiti52|=ign1952|=tahiti|=tahiti1952|
6629|4629|7022|8901|D_Tahaa_1954|=tahaa54|=tahaa|=tahaa1954|
6630|4630|7022|8901|D_IGN72_Nuku_Hiva|=ign72nukuhiva|
6632|4632|7022|8901|D_Combani_1950|=combani1950|
6633|4633|7022|8901|D_IGN56_Lifou|=ign56lifou|
6636|4636|7022|8901|D_Petrels_1972|=petrels1972|
6637|4637|7022|8901|D_Pointe_Geologie_Perroud_1950|=pointegeologieperroud1950|=perroud1950|
6638|4638|7008|8901|D_Saint_Pierre_et_Miquelon_1950|=saintpierreetmiquelon1950|=stpierreetmiquelon1950|
6639|4639|7022|8901|D_MOP78|=mop78|=uveashom1978|
6641|4641|7022|8901|D_IGN53_Mare|=ign53mare|
6642|4642|7022|8901|D_ST84_Ile_des_Pins|=st84iledespins|
6643|4643|7022|8901|D_ST71_Belep|=st71belep|
6644|4644|7022|8901|D_NEA74_Noumea|=nea74noumea|
6646|4646|7022|8901|D_Grand_Comoros|=grandcomoros|
6657|4657|7051|8901|D_Reykjavik_1900|=reykjavik1900|
6658|4658|7022|8901|D_Hjorsey_1955|=hjorsey1955|
6659|4659|7019|8901|D_Islands_Network_1993|=islandsnet1993|=isn93|=islandsnetwork1993|=isn1993|
6660|4660|7022|8901|D_Helle_1954|=helle1954|
6661|4661|7019|8901|D_Latvia_1992|=latvia1992|=lks92|=lks1992|=latviangeodeticcoordinatesystem1992|=etrs89lvalks92|
6634|4662|7022|8901|D_IGN72_Grande_Terre|=ign72grandeterre|=mhnc72|
6663|4663|7022|8901|D_Porto_Santo_1995|=portosanto1995|=basese|=madeirasebase1995|
6664|4664|7022|8901|D_Azores_Oriental_Islands_1995|=azoresorientalislands1995|=azoresoriental1995|=saobras|
6665|4665|7022|8901|D_Azores_Central_Islands_1995|=azorescentralislands1995|=azorescentral1995|=graciosa|=basesw|
6666|4666|7004|8901|D_Lisbon_1890|=lisbon1890|
6667|4667|7030|8901|D_Iraq_Kuwait_Boundary_1992|=iraqkuwaitboundarydatum1992|=ikbd92|=iraqkuwaitboundary1992|=ikbd1992|
6668|4668|7022|8901|D_European_1979|=europeandatum1979|=ed79|=european1979|
6126|4669|7019|8901|D_Lithuania_1994|=lithuania1994etrs89|=lks94|=lks94etrs89|=lithuania1994|=lks1994|=etrs89ltulks94|
6670|4670|7019|8901|D_IGM_1995|=istitutogeograficomilitaire1995|=igm95|=igm1995|=istitutogeograficomilitare1995|=etrs89itaigm95|
6671|4671|7011|8901|D_Voirol_1879|=voirol1879|
6672|4672|7022|8901|D_Chatham_Island_1971|=chathamislandsdatum1971|=chathamislands1971|=chathamisland1971|
6673|4673|7022|8901|D_Chatham_Islands_1979|=chathamislandsdatum1979|=chathamislands1979|=ci1979|
6674|4674|7019|8901|D_SIRGAS_2000|=sistemadereferenciageocentricoparalasamericas2000|=sirgas2000|=sistemadereferenciageocentricoparaamericadelsur2000|
6675|4675|7008|8901|D_Guam_1963|=guam1963|
6676|4676|7024|8901|D_Vientiane_1982|=vientiane1982|
6677|4677|7024|8901|D_Lao_1993|=lao1993|
6678|4678|7024|8901|D_Lao_National_Datum_1997|=laonationaldatum1997|=lao1997|
6679|4679|7012|8901|D_Jouik_1961|=jouik1961|
6680|4680|7012|8901|D_Nouakchott_1965|=nouakchott1965|
6682|4682|7015|8901|D_Gulshan_303|=gulshan303|
6683|4683|7008|8901|D_Philippine_Reference_System_1992|=philippinereferencesystem1992|=prs92|=modifiedluzondatum|=prs1992|=phillipinereferencesystem1992|
6684|4684|7022|8901|D_Gan_1970|=gan1970|
6686|4686|7019|8901|D_MAGNA|=marcogeocentriconacionaldereferencia|=magnasirgas|=magna|
6687|4687|7019|8901|D_Reseau_Geodesique_de_la_Polynesie_Francaise|=reseaugeodesiquedelapolynesiefrancaise|=rgpf|
6688|4688|7022|8901|D_Fatu_Iva_1972|=fatuiva72|=mhefo55|=fatuiva1972|
6689|4689|7022|8901|D_IGN63_Hiva_Oa|=ign63hivaoa|
6690|4690|7022|8901|D_Tahiti_1979|=tahiti79|=ign79tahiti|=tahiti1979|
6691|4691|7022|8901|D_Moorea_1987|=moorea87|=moorea1987|
6692|4692|7022|8901|D_Maupiti_1983|=maupiti83|=mop1983|=maupiti1983|
6693|4693|7030|8901|D_Nakhl-e_Ghanem|=nakhleghanem|
6694|4694|7030|8901|D_POSGAR_1994|=posicionesgeodesicasargentinas1994|=posgar94|=posgar|=posicionesgeodsicasargentinas1994|=posgar1994|
6695|4695|7008|8901|D_Katanga_1955|=katanga1955|
6696|4696|7012|8901|D_Kasai_1953|=kasai1953|=kasai1955|
6697|4697|7012|8901|D_IGC_1962_Arc_of_the_6th_Parallel_South|=igc1962arcofthe6thparallelsouth|=igc19626thparallelsouth|
6698|4698|7022|8901|D_Kerguelen_Island_1949|=ign1962kerguelen|=kerguelenisland1949|
6699|4699|7012|8901|D_Le_Pouce_1934|=lepouce1934|=lepoucemauritius94|=lepoucemauritiuspn94|
6700|4700|7012|8901|D_IGN_Astro_1960|=ignastro1960|
6701|4701|7012|8901|D_Institut_Geographique_du_Congo_Belge_1955|=institutgeographiqueducongobelge1955|=igcb1955|=bascongo1955|
6702|4702|7019|8901|D_Mauritania_1999|=mauritania1999|
6703|4703|7012|8901|D_Mhast_1951|=missaohidrograficoangolaysaotome1951|=mhast1951|
6704|4704|7022|8901|D_Mhast_Onshore|=mhastonshore|=mhast|
6705|4705|7022|8901|D_Mhast_Offshore|=mhastoffshore|=mhast|
6706|4706|7020|8901|D_Egypt_Gulf_of_Suez_S-650_TL|=egyptgulfofsuezs650tl|=s650tl|
6707|4707|7022|8901|D_Tern_Island_1961|=ternisland1961|
6708|4708|7003|8901|D_Anna_1_1965|=cocosislands1965|=anna11965|
6709|4709|7022|8901|D_Beacon_E_1945|=iwojima1945|=beacone1945|
6710|4710|7022|8901|D_DOS_71_4|=astrodos71|=astrodos714|=sthelena1971|=dos714|
6711|4711|7022|8901|D_Astro_1952|=marcusisland1952|=astro1952|
6712|4712|7022|8901|D_Ascension_Island_1958|=ascensionisland1958|
6713|4713|7012|8901|D_Ayabelle|=ayabellelighthouse|=ayabelle|
6714|4714|7022|8901|D_Bellevue_IGN|=bellevue|=bellevueign|
6715|4715|7022|8901|D_Camp_Area|=campareaastro|=camparea|
6716|4716|7022|8901|D_Canton_1966|=phoenixislands1966|=canton1966|
6717|4717|7008|8901|D_Cape_Canaveral|=capecanaveral|
6718|4718|7022|8901|D_Solomon_1968|=solomon1968|
6719|4719|7022|8901|D_Easter_Island_1967|=easterisland1967|
6720|4720|7043|8901|D_Fiji_1986|=fijigeodeticdatum1986|=fiji1986|=fgd1986|
6721|4721|7022|8901|D_Fiji_1956|=fiji1956|
6722|4722|7022|8901|D_ISTS_061_1968|=southgeorgia1968|=ists0611968|
6723|4723|7008|8901|D_Grand_Cayman_1959|=grandcaymangeodeticdatum1959|=gcgd59|=grandcayman1959|
6724|4724|7022|8901|D_ISTS_073_1969|=diegogarcia1969|=ists0731969|
6725|4725|7022|8901|D_Johnston_Island_1961|=johnstonisland1961|=johnstonatoll1961|
6726|4726|7008|8901|D_Little_Cayman_1961|=sisterislandsgeodeticdatum1961|=sigd61|=littlecaymangeodeticdatum1961|=littlecayman1961|
6727|4727|7022|8901|D_Midway_1961|=midway1961|
6728|4728|7022|8901|D_Pico_de_Las_Nieves|=picodelasnieves1984|=pn84|=picodelasnieves|
6729|4729|7022|8901|D_Pitcairn_1967|=pitcairn1967|
6730|4730|7022|8901|D_Santo_DOS_1965|=santo1965|=santodos|=santodos1965|
6732|4732|7053|8901|D_Wake_Eniwetok_1960|=marshallislands1960|=wakeeniwetok1960|
6733|4733|7022|8901|D_Wake_Island_1952|=wakeisland1952|
6734|4734|7022|8901|D_Tristan_1968|=tristan1968|
6735|4735|7022|8901|D_Kusaie_1951|=kusaie1951|
6736|4736|7012|8901|D_Deception_Island|=deceptionisland|
6737|4737|7019|8901|D_Korea_Geodetic_Datum_2002|=geocentricdatumofkorea|=korea2000|=koreangeodeticdatum2002|=kgd2002|=koreageodeticdatum2002|
6738|4738|7007|8901|D_Hong_Kong_1963|=hongkong1963|=hk63|
6739|4739|7022|8901|D_Hong_Kong_1963_67|=hongkong196367|=hk6367|
6740|4740|7054|8901|D_Parametrop_Zemp_1990|=parametryzemli1990|=pz90|=parametropzemp1990|=pz1990|
6741|4741|7022|8901|D_Faroe_Datum_1954|=faroedatum1954|=fd54|=fd1954|
6742|4742|7019|8901|D_GDM_2000|=geodeticdatumofmalaysia2000|=gdm2000|
6743|4743|7012|8901|D_Karbala_1979_Polservice|=karbala1979|=karbala1979polservice|
6744|4744|7012|8901|D_Nahrwan_1934|=nahrwan1934|
6745|4745|7004|8901|D_Rauenberg_1983|=rauenbergdatum83|=rd83|=rauenberg1983|
6746|4746|7004|8901|D_Potsdam_1983|=potsdamdatum83|=pd83|=potsdam1983|
1421|4747|7019|8901|Greenland_Reference_1996_ensemble|=greenland1996|=gr96|=greenlandreference1996|=greenlandreference1996ensemble|
6748|4748|7055|8901|D_Vanua_Levu_1915|=vanualevu1915|=vanualevu1917|
6749|4749|7019|8901|D_Reseau_Geodesique_de_Nouvelle_Caledonie_1991-93|=reseaugeodesiquedenouvellecaledonie9193|=rgnc9193|=rgnc|=reseaugeodesiquedenouvellecaledonie199193|=rgnc199193|
6750|4750|7030|8901|D_ST87_Ouvea|=st87ouvea|
6751|4751|7056|8901|D_Kertau_RSO|=kertaurso|
6752|4752|7055|8901|D_Viti_Levu_1912|=vitilevu1912|=vitilevu1916|
6753|4753|7022|8901|D_fk89|=fk89|=fd54a|
6754|4754|7022|8901|D_Libyan_Geodetic_Datum_2006|=libyangeodeticdatum2006|=lgd2006|
6755|4755|7030|8901|D_Datum_Geodesi_Nasional_1995|=datumgeodesinasional1995|=dgn95|=indonesiangeodeticdatum1995|=igd95|=dgn1995|
6756|4756|7030|8901|D_Vietnam_2000|=vietnam2000|=vn2000|
6757|4757|7030|8901|D_SVY21|=svy21|
6758|4758|7030|8901|D_Jamaica_2001|=jamaica2001|=jad2001|
6759|4759|7019|8901|D_NAD_1983_NSRS2007|=nad83nationalspatialreferencesystem2007|=nad83nsrs2007|=nad1983nsrs2007|
6760|4760|7025|8901|D_WGS_1966|=worldgeodeticsystem1966|=wgs66|=wgs1966|
6761|4761|7019|8901|D_Croatian_Terrestrial_Reference_System|=croatianterrestrialreferencesystem|=htrs96|=croatianterrestrialreferencesystem1996|=etrs89hrvhtrs96|
6762|4762|7030|8901|D_Bermuda_2000|=bermuda2000|=bda2000|
6763|4763|7030|8901|D_Pitcairn_2006|=pitcairn2006|
6764|4764|7019|8901|D_Ross_Sea_Region_Geodetic_Datum_2000|=rosssearegiongeodeticdatum2000|=rsrgd2000|
6765|4765|7019|8901|D_Slovenia_Geodetic_Datum_1996|=sloveniageodeticdatum1996|=slovenia1996|=d96|=etrs89svnd96|=d9617|=etrs89svnd9617|
6801|4801|7004|8907|CH1903_(Bern)|=ch1903bern|=bern1898bern|
6802|4802|7022|8904|Bogota_1975_(Bogota)|=bogota1975bogota|=bogotabogota|
6803|4803|7022|8902|Lisbon_1937_(Lisbon)|=lisbon1937lisbon|=lisbonlisbon|
6804|4804|7004|8908|Makassar_(Jakarta)|=makassarjakarta|
6805|4805|7004|8909|Militar-Geographische_Institut_(Ferro)|=militargeographischeinstitutferro|=mgiferro|
6806|4806|7022|8906|Monte_Mario_(Rome)|=montemariorome|=rome1940rome|
6807|4807|7011|8903|Nouvelle_Triangulation_Francaise_(Paris)|=nouvelletriangulationfrancaiseparis|=ntfparis|
6809|4809|7022|8910|Reseau_National_Belge_1950_(Brussels)|=reseaunationalbelge1950brussels|=bd50brussels|=belge1950brussels|
6810|4810|7022|8903|Tananarive_1925_(Paris)|=tananarive1925paris|=tananariveparis|
6811|4811|7011|8903|Voirol_1875_(Paris)|=voirol1875paris|
6813|4813|7004|8908|Batavia_(Jakarta)|=bataviajakarta|
6814|4814|7004|8911|Stockholm_1938_(Stockholm)|=stockholm1938stockholm|=rt38stockholm|
6815|4815|7004|8912|Greek_(Athens)|=greekathens|
6816|4816|7011|8903|Carthage_(Paris)|=carthageparis|
6817|4817|7005|8913|NGO_1948_(Oslo)|=ngo1948oslo|
6818|4818|7004|8909|System_of_the_Unified_Trigonometrical_Cadastral_Network_(Ferro)|=systemoftheunifiedtrigonometricalcadastralnetworkferro|=sjtskferro|=systmjednotntrigonometrickstkatastrlnferro|=systmjednotnejtrigonometrickejsietekatastrlnejferro|=jednotntrigonometrickstekatastrlnferro|
6820|4820|7004|8908|Gunung_Segara_(Jakarta)|=gunungsegarajakarta|=segarajakarta|
6821|4821|7011|8903|Voirol_1879_(Paris)|=voirol1879paris|
1044|4823|7022|8901|D_Sao_Tome|=saotome|=fortaleza|=islandofsaotomedatum|
1046|4824|7022|8901|D_Principe|=principe|=morrodopapagaio|=islandofprincipedatum|
6901|4901|7027|8914|D_ATF|=anciennetriangulationfrancaiseparis|=atfparis|=atf|
6903|4903|7028|8905|D_Madrid_1870|=madrid1870madrid|=madrid|=madrid1870|
6904|4904|7004|8902|Lisbon_1890_(Lisbon)|=lisbon1890lisbon|
1041|5013|7019|8901|D_PTRA08|=autonomousregionsofportugal2008|=ptra08|
1048|5132|7004|8901|Tokyo_1892|=tokyo1892|=tokyo1898|
1052|5228|7004|8901|D_S_JTSK_05|=systemoftheunifiedtrigonometricalcadastralnetwork05|=sjtsk05|=systmjednotntrigonometrickstkatastrln05|=systmjednotntrigonometrickstekatastrln05|
1055|5229|7004|8909|D_S_JTSK_05_Ferro|=systemoftheunifiedtrigonometricalcadastralnetwork05ferro|=sjtsk05ferro|=systmjednotntrigonometrickstkatastrln05ferro|=systmjednotntrigonometrickstekatastrln05ferro|
1053|5233|7015|8901|D_Sri_Lanka_Datum_1999|=srilankadatum1999|=sld99|
1056|5246|7019|8901|D_GDBD2009|=geocentricdatumbruneidarussalam2009|=gdbd2009|
1057|5252|7019|8901|D_Turkish_National_Reference_Frame|=turkishnationalreferenceframe|=turef|
1058|5264|7019|8901|D_Bhutan_National_Geodetic_Datum|=bhutannationalgeodeticdatum|=drukref03|
1060|5324|7019|8901|D_Islands_Network_2004|=islandsnet2004|=isn2004|=islandsnetwork2004|
1062|5340|7030|8901|D_POSGAR_2007|=posicionesgeodesicasargentinas2007|=posgar2007|=posgar|=posicionesgeodsicasargentinas2007|
1063|5354|7019|8901|D_Marco_Geodesico_Nacional|=marcogeodesiconacionaldebolivia|=margen|=marcogeodesiconacional|
1064|5360|7019|8901|SIRGAS-Chile_realization_1_epoch_2002|=sirgaschilerealization1epoch2002|=sirgaschile2002|=sirgaschile|
1065|5365|7030|8901|D_Costa_Rica_2005|=costarica2005|=cr05|
1066|5371|7019|8901|D_SGNP_MARCARIO_SOLIS|=sistemageodesiconacionaldepanamamacariosolis|=macariosolis|=sgnpmarcariosolis|=marcariosolis|
1067|5373|7019|8901|D_Peru96|=peru96|=sistemageodsiconacional|
1068|5381|7030|8901|D_SIRGAS-ROU98|=sirgasrou98|
1069|5393|7019|8901|D_SIRGAS_ES2007.8|=sirgases20078|=redgeodsicabsicanacionaldeelsalvador|
1070|5451|7008|8901|D_Ocotepeque_1935|=ocotepeque1935|
1071|5464|7007|8901|D_Sibun_Gorge_1922|=sibungorge1922|
1072|5467|7008|8901|D_Panama-Colon-1911|=panamacolon1911|=balboa|=panamcoln1911|
1073|5489|7019|8901|Reseau_Geodesique_des_Antilles_Francaises_2009|=reseaugeodesiquedesantillesfrancaises2009|=rgaf09|
1074|5524|7022|8901|D_Corrego_Alegre_1961|=corregoalegre1961|
1075|5527|7050|8901|D_South_American_Datum_1969_96|=southamericandatum196996|=sad6996|=sad196996|
1076|5546|7019|8901|D_Papua_New_Guinea_Geodetic_Datum_1994|=papuanewguineageodeticdatum1994|=png94|
1077|5561|7024|8901|D_Ukraine_2000|=ukraine2000|=ucs2000|
1078|5593|7019|8901|D_Fehmarnbelt_Datum_2010|=fehmarnbeltdatum2010|=feh2010|=feh10|
1081|5681|7004|8901|D_Deutsche_Bahn_Reference_System|=deutschebahnreferencesystem|=dbref|=dbref2003|=dbref2016|
1095|5886|7019|8901|D_Tonga_Geodetic_Datum_2005|=tongageodeticdatum2005|=tgd2005|
1100|6135|7019|8901|D_Cayman_Islands_Geodetic_Datum_2011|=caymanislandsgeodeticdatum2011|=cigd11|
1111|6207|7015|8901|D_Nepal_Nagarkot|=nepal1981|=nepalnagarkot|
1112|6311|7030|8901|D_Cyprus_Geodetic_Reference_System_1993|=cyprusgeodeticreferencesystem1993|=cgrs93|=cgrs1993|
1116|6318|7019|8901|D_NAD_1983_2011|=nad83nationalspatialreferencesystem2011|=nad832011|=nad19832011|
1117|6322|7019|8901|D_NAD_1983_PA11|=nad83nationalspatialreferencesystempa11|=nad83pa11|=nad1983pa11|
1118|6325|7019|8901|D_NAD_1983_MA11|=nad83nationalspatialreferencesystemma11|=nad83ma11|=nad1983ma11|
1120|6365|7019|8901|D_Mexico_ITRF2008|=mexicoitrf2008|=redgeodesicanacional2008|
1128|6668|7019|8901|D_JGD_2011|=japanesegeodeticdatum2011|=jgd2011|=japanesegeodeticdatum2024|=jgd2024|
1132|6706|7019|8901|D_Rete_Dinamica_Nazionale_2008|=retedinamicanazionale2008|=rdn2008|=etrs89itardn2008|
1133|6783|7019|8901|D_NAD_1983_CORS96|=nad83continuouslyoperatingreferencestation1996|=nad83cors96|=nad1983cors96|
1135|6881|7012|8901|D_Aden_1925|=aden1925|
1137|6882|7012|8901|D_Bekaa_Valley_1920|=bekaavalley1920|
1136|6883|7022|8901|D_Bioko|=bioko|
1138|6892|7012|8901|D_South_East_Island_1943|=southeastisland1943|
1139|6894|7012|8901|D_Gambia|=gambia|
1142|6983|7019|8901|IG05_Intermediate_Datum|=ig05intermediatedatum|=ig05intermediatecrs|
1144|6990|7019|8901|IG05(2012)_Intermediate_Datum|=ig0512intermediatedatum|=ig0512intermediatecrs|=ig052012intermediatedatum|=ig052012intermediatecrs|
1113|7073|7019|8901|D_Reseau_Geodesique_des_Terres_Australes_et_Antarctiques_Francaises_2007|=reseaugeodesiquedesterresaustralesetantarctiquesfrancaises2007|=rgtaaf07|=reseaugeodesiquedestaaf2007|
1114|7136|7030|8901|Israel_Geodetic_Datum_2005|=israeligeodeticdatum2005|=igd05|=israelgeodeticdatum2005|
1115|7139|7030|8901|Israeli_Geodetic_Datum_2005(2012)|=israeligeodeticdatum20052012|=igd0512|=igd052012|
1147|7373|7019|8901|Oman_National_Geodetic_Datum_2014|=omannationalgeodeticdatum2014|=ongd14|
1159|7683|1025|8901|Geodezicheskaya_Sistema_Koordinat_2011|=geodezicheskayasistemakoordinat2011|=gsk2011|=grs2011|
1160|7686|7019|8901|D_Kyrgyz_Republic_2006|=kyrgyzstangeodeticdatum2006|=kyrg06|=kyrgyzrepublic2006|
1167|7798|7019|8901|Bulgaria_Geodetic_System_2005|=bulgariageodeticsystem2005|=bgs2005|=etrs89bgrbgs2005|
1168|7844|7019|8901|GDA2020|=geocentricdatumofaustralia2020|=gda2020|
1173|7881|7030|8901|St_Helena_Tritan|=sthelenatritan|=wgs84tritansthelena|
1174|7886|7019|8901|St_Helena_Geodetic_Datum_2015|=sthelenageodeticdatum2015|=shgd2015|
1188|8042|1026|8909|Gusterberg_(Ferro)|=gusterbergferro|
1189|8043|1026|8909|St._Stephen_(Ferro)|=ststephenferro|
1187|8086|7019|8901|Islands_Net_2016|=islandsnet2016|=isn2016|
1192|8232|7019|8901|North_American_Datum_of_1983_(CSRS96)|=northamericandatumof1983csrs96|=nad83csrs96|=nad83csrsv1|
1193|8237|7019|8901|North_American_Datum_of_1983_(CSRS)_version_2|=northamericandatumof1983csrsversion2|=nad83csrsv2|=nad83csrs98|=nad83csrs1997|
1194|8240|7019|8901|North_American_Datum_of_1983_(CSRS)_version_3|=northamericandatumof1983csrsversion3|=nad83csrsv3|=nad83csrs1997|
1195|8246|7019|8901|North_American_Datum_of_1983_(CSRS)_version_4|=northamericandatumof1983csrsversion4|=nad83csrsv4|=nad83csrs2002|
1196|8249|7019|8901|North_American_Datum_of_1983_(CSRS)_version_5|=northamericandatumof1983csrsversion5|=nad83csrsv5|=nad83csrs2005|
1197|8252|7019|8901|North_American_Datum_of_1983_(CSRS)_version_6|=northamericandatumof1983csrsversion6|=nad83csrsv6|=nad83csrs2010|
1198|8255|7019|8901|North_American_Datum_of_1983_(CSRS)_version_7|=northamericandatumof1983csrsversion7|=nad83csrsv7|=nad83csrs2010|
1201|8351|7004|8901|S-JTSK_[JTSK03]|=systemoftheunifiedtrigonometricalcadastralnetworkjtsk03|=sjtskjtsk03|=systmjednotnejtrigonometrickejsietekatastrlnejjtsk03|
1209|8427|7019|8901|Hong_Kong_Geodetic|=hongkonggeodetic|=hongkonggeodeticcs|
1207|8428|7022|8901|Macao_1920|=macao1920|
1208|8431|7019|8901|D_MACAO_2008|=macaogeodeticdatum2008|=macao2008|
1212|8545|7019|8901|NAD_1983_(High_Accuracy_Reference_Network-Corrected)|=nad83highaccuracyreferencenetworkcorrected|=nad83harncorrected|=nad1983highaccuracyreferencenetworkcorrected|=nad1983harncorrected|
1214|8685|7019|8901|Serbian_Spatial_Reference_System_2000|=serbianspatialreferencesystem2000|=srbetrs89|=strs00|=etrs89srbstrs00|
1217|8694|7012|8901|Camacupa_2015|=camacupa2015|
1220|8699|7019|8901|Reference_System_de_Angola_2013|=referencesystemdeangola2013|=rsao13|=redepermanentesdeestacionesgnssdeangola|=repangol|
1218|8818|7019|8901|MOMRA_Terrestrial_Reference_Frame_2000|=momraterrestrialreferenceframe2000|=mtrf2000|=mgd2000|
1211|8860|7019|8901|NAD_1983_(Federal_Base_Network)|=nad83federalbasenetwork|=nad83fbn|=nad1983federalbasenetwork|=nad1983fbn|
1166|8888|7030|8901|World_Geodetic_System_1984_(Transit)|=worldgeodeticsystem1984transit|=wgs84transit|=wgs1984transit|
1223|8900|7019|8901|Reseau_Geodesique_de_Wallis_et_Futuna_1996|=reseaugeodesiquedewallisetfutuna1996|=rgwf96|
1225|8907|7019|8901|CR-SIRGAS|=crsirgas|=cr14|=crsirgasepoch201459|
1227|8972|7019|8901|SIRGAS_Continuously_Operating_Network_DGF00P01|=sirgascontinuouslyoperatingnetworkdgf00p01|=sirgascondgf00p01|=sirgasmultiyearsolution2000|
1228|8973|7019|8901|SIRGAS_Continuously_Operating_Network_DGF01P01|=sirgascontinuouslyoperatingnetworkdgf01p01|=sirgascondgf01p01|=sirgasmultiyearsolution2001|
1229|8974|7019|8901|SIRGAS_Continuously_Operating_Network_DGF01P02|=sirgascontinuouslyoperatingnetworkdgf01p02|=sirgascondgf01p02|=sirgasmultiyearsolution2001extended|
1230|8975|7019|8901|SIRGAS_Continuously_Operating_Network_DGF02P01|=sirgascontinuouslyoperatingnetworkdgf02p01|=sirgascondgf02p01|=sirgasmultiyearsolution2002|
1231|8976|7019|8901|SIRGAS_Continuously_Operating_Network_DGF04P01|=sirgascontinuouslyoperatingnetworkdgf04p01|=sirgascondgf04p01|=sirgasmultiyearsolution2004|
1232|8977|7019|8901|SIRGAS_Continuously_Operating_Network_DGF05P01|=sirgascontinuouslyoperatingnetworkdgf05p01|=sirgascondgf05p01|=sirgasmultiyearsolution2005|
1233|8978|7019|8901|SIRGAS_Continuously_Operating_Network_DGF06P01|=sirgascontinuouslyoperatingnetworkdgf06p01|=sirgascondgf06p01|=sirgasmultiyearsolution2006|
1234|8979|7019|8901|SIRGAS_Continuously_Operating_Network_DGF07P01|=sirgascontinuouslyoperatingnetworkdgf07p01|=sirgascondgf07p01|=sirgasmultiyearsolution2007|
1235|8980|7019|8901|SIRGAS_Continuously_Operating_Network_DGF08P01|=sirgascontinuouslyoperatingnetworkdgf08p01|=sirgascondgf08p01|=sirgasmultiyearsolution2008|
1236|8981|7019|8901|SIRGAS_Continuously_Operating_Network_SIR09P01|=sirgascontinuouslyoperatingnetworksir09p01|=sirgasconsir09p01|=sirgasmultiyearsolution2009|
1237|8982|7019|8901|SIRGAS_Continuously_Operating_Network_SIR10P01|=sirgascontinuouslyoperatingnetworksir10p01|=sirgasconsir10p01|=sirgasmultiyearsolution2010|
1238|8983|7019|8901|SIRGAS_Continuously_Operating_Network_SIR11P01|=sirgascontinuouslyoperatingnetworksir11p01|=sirgasconsir11p01|=sirgasmultiyearsolution2011|
1239|8984|7019|8901|SIRGAS_Continuously_Operating_Network_SIR13P01|=sirgascontinuouslyoperatingnetworksir13p01|=sirgasconsir13p01|=sirgasmultiyearsolution2013|
1240|8985|7019|8901|SIRGAS_Continuously_Operating_Network_SIR14P01|=sirgascontinuouslyoperatingnetworksir14p01|=sirgasconsir14p01|=sirgasmultiyearsolution2014|
1241|8986|7019|8901|SIRGAS_Continuously_Operating_Network_SIR15P01|=sirgascontinuouslyoperatingnetworksir15p01|=sirgasconsir15p01|=sirgasmultiyearsolution2015|
1242|8987|7019|8901|SIRGAS_Continuously_Operating_Network_SIR17P01|=sirgascontinuouslyoperatingnetworksir17p01|=sirgasconsir17p01|=sirgasmultiyearsolution2017|
6647|8988|7019|8901|D_ITRF_1988|=internationalterrestrialreferenceframe1988|=itrf88|=iersterrestrialreferenceframe1988|=itrf1988|
6648|8989|7019|8901|D_ITRF_1989|=internationalterrestrialreferenceframe1989|=itrf89|=iersterrestrialreferenceframe1989|=itrf1989|
6649|8990|7019|8901|D_ITRF_1990|=internationalterrestrialreferenceframe1990|=itrf90|=iersterrestrialreferenceframe1990|=itrf1990|
6650|8991|7019|8901|D_ITRF_1991|=internationalterrestrialreferenceframe1991|=itrf91|=iersterrestrialreferenceframe1991|=itrf1991|
6651|8992|7019|8901|D_ITRF_1992|=internationalterrestrialreferenceframe1992|=itrf92|=iersterrestrialreferenceframe1992|=itrf1992|
6652|8993|7019|8901|D_ITRF_1993|=internationalterrestrialreferenceframe1993|=itrf93|=iersterrestrialreferenceframe1993|=itrf1993|
6653|8994|7019|8901|D_ITRF_1994|=internationalterrestrialreferenceframe1994|=itrf94|=iersterrestrialreferenceframe1994|=itrf1994|
6654|8995|7019|8901|D_ITRF_1996|=internationalterrestrialreferenceframe1996|=itrf96|=itrf1996|
6655|8996|7019|8901|D_ITRF_1997|=internationalterrestrialreferenceframe1997|=itrf97|=itrf1997|
6656|8997|7019|8901|D_ITRF_2000|=internationalterrestrialreferenceframe2000|=itrf2000|
6896|8998|7019|8901|D_ITRF_2005|=internationalterrestrialreferenceframe2005|=itrf2005|
1061|8999|7019|8901|D_ITRF_2008|=internationalterrestrialreferenceframe2008|=itrf2008|
1165|9000|7019|8901|International_Terrestrial_Reference_Frame_2014|=internationalterrestrialreferenceframe2014|=itrf2014|
1244|9003|7019|8901|IGS97|=igs97|
1245|9006|7019|8901|IGS00|=igs00|
1246|9009|7019|8901|IGb00|=igb00|
1247|9012|7019|8901|IGS05|=igs05|
1141|9014|7019|8901|IGS08|=igs08|=itrf200820050|
1248|9017|7019|8901|IGb08|=igb08|
1191|9019|7019|8901|IGS14|=igs14|=itrf201420100|
1152|9053|7030|8901|World_Geodetic_System_1984_(G730)|=worldgeodeticsystem1984g730|=wgs84g730|=wgs1984g730|
1153|9054|7030|8901|World_Geodetic_System_1984_(G873)|=worldgeodeticsystem1984g873|=wgs84g873|=wgs1984g873|
1154|9055|7030|8901|World_Geodetic_System_1984_(G1150)|=worldgeodeticsystem1984g1150|=wgs84g1150|=wgs1984g1150|
1155|9056|7030|8901|World_Geodetic_System_1984_(G1674)|=worldgeodeticsystem1984g1674|=wgs84g1674|=wgs1984g1674|
1156|9057|7030|8901|World_Geodetic_System_1984_(G1762)|=worldgeodeticsystem1984g1762|=wgs84g1762|=wgs1984g1762|
1178|9059|7019|8901|D_ETRF_1989|=europeanterrestrialreferenceframe1989|=etrf89|=etrf1989|=euref89|
1179|9060|7019|8901|European_Terrestrial_Reference_Frame_1990|=europeanterrestrialreferenceframe1990|=etrf90|
1180|9061|7019|8901|European_Terrestrial_Reference_Frame_1991|=europeanterrestrialreferenceframe1991|=etrf91|
1181|9062|7019|8901|European_Terrestrial_Reference_Frame_1992|=europeanterrestrialreferenceframe1992|=etrf92|
1182|9063|7019|8901|European_Terrestrial_Reference_Frame_1993|=europeanterrestrialreferenceframe1993|=etrf93|
1183|9064|7019|8901|European_Terrestrial_Reference_Frame_1994|=europeanterrestrialreferenceframe1994|=etrf94|
1184|9065|7019|8901|European_Terrestrial_Reference_Frame_1996|=europeanterrestrialreferenceframe1996|=etrf96|
1185|9066|7019|8901|European_Terrestrial_Reference_Frame_1997|=europeanterrestrialreferenceframe1997|=etrf97|
1186|9067|7019|8901|European_Terrestrial_Reference_Frame_2000|=europeanterrestrialreferenceframe2000|=etrf2000|
1204|9068|7019|8901|European_Terrestrial_Reference_Frame_2005|=europeanterrestrialreferenceframe2005|=etrf2005|
1206|9069|7019|8901|European_Terrestrial_Reference_Frame_2014|=europeanterrestrialreferenceframe2014|=etrf2014|
1221|9072|7019|8901|D_NAD_1983_MARP00|=northamericandatumof1983marp00|=nad83marp00|=nad1983marp00|
1249|9075|7019|8901|D_NAD_1983_PACP00|=northamericandatumof1983pacp00|=nad83pacp00|=nad1983pacp00|
1251|9140|7019|8901|Kosovo_Reference_System_2001|=kosovoreferencesystem2001|=kosovaref01|=kosovaref12|=kosovaref012012|=etrs89xkxkosovaref01|
1252|9148|7019|8901|SIRGAS-Chile_realization_3_epoch_2013|=sirgaschilerealization3epoch2013|=sirgaschile2013|
1253|9153|7019|8901|SIRGAS-Chile_realization_4_epoch_2016|=sirgaschilerealization4epoch2016|=sirgaschile2016|
1257|9248|7022|8901|Tapi_Aike|=tapiaike|
1258|9251|7022|8901|Ministerio_de_Marina_Norte|=ministeriodemarinanorte|=mmn|
1259|9253|7022|8901|Ministerio_de_Marina_Sur|=ministeriodemarinasur|=mms|
1263|9294|7019|8901|Oman_National_Geodetic_Datum_2017|=omannationalgeodeticdatum2017|=ongd17|
1264|9299|7019|8901|HS2_Intermediate_Reference_Frame|=hs2intermediatereferenceframe|=hs2irf|
1291|9309|7019|8901|Australian_Terrestrial_Reference_Frame_2014|=australianterrestrialreferenceframe2014|=atrf2014|
1268|9333|7019|8901|Kingdom_of_Saudi_Arabia_Geodetic_Reference_Frame_2017|=kingdomofsaudiarabiageodeticreferenceframe2017|=ksagrf17|
1266|9364|7019|8901|TPEN11_Intermediate_Reference_Frame|=tpen11intermediatereferenceframe|=tpen11irf|
1271|9372|7019|8901|MML07_Intermediate_Reference_Frame|=mml07intermediatereferenceframe|=mml07irf|
1272|9380|7019|8901|IGb14|=igb14|
1273|9384|7019|8901|AbInvA96_2020_Intermediate_Reference_Frame|=abinva962020intermediatereferenceframe|=abinva962020irf|
1286|9403|7022|8901|Pico_de_las_Nieves_1968|=picodelasnieves1968|=pn68|
1289|9453|7019|8901|GBK19_Intermediate_Reference_Frame|=gbk19intermediatereferenceframe|=gbk19irf|
1293|9470|7030|8901|Sistem_Referensi_Geospasial_Indonesia_2013|=sistemreferensigeospasialindonesia2013|=srgi2013|=indonesiangeospatialreferencesystem2013|=jaringkontrolgeodesijkg|
1157|9474|7054|8901|Parametry_Zemli_1990.02|=parametryzemli199002|=pz9002|
1158|9475|7054|8901|Parametry_Zemli_1990.11|=parametryzemli199011|=pz9011|
1295|9547|7019|8901|Lyon_Turin_Ferroviaire_2004|=lyonturinferroviaire2004|=ltf2004g|=ltf2004|
1304|9696|7019|8901|Red_Geodesica_Para_Mineria_en_Chile|=redgeodesicaparamineriaenchile|=redgeomin|
1305|9702|7019|8901|ETRF2000_Poland|=etrf2000poland|=etrf2000pl|=etrs89polpletrf2000|
1308|9739|7019|8901|EOS21_Intermediate_Reference_Frame|=eos21intermediatereferenceframe|=eos21irf|
1309|9755|7030|8901|WGS_1984_(G2139)|=worldgeodeticsystem1984g2139|=wgs84g2139|=wgs1984g2139|
1310|9758|7019|8901|ECML14_NB_Intermediate_Reference_Frame|=ecml14nbintermediatereferenceframe|=ecml14nbirf|
1311|9763|7019|8901|EWR2_Intermediate_Reference_Frame|=ewr2intermediatereferenceframe|=ewr2irf|
1312|9777|7019|8901|Reseau_Geodesique_Francais_1993_v2|=reseaugeodesiquefrancais1993v2|=rgf93v2|=rseaugodsiquefranais1993|=etrs89frargf93v2|
1313|9782|7019|8901|Reseau_Geodesique_Francais_1993_v2b|=reseaugeodesiquefrancais1993v2b|=rgf93v2b|=rseaugodsiquefranais1993|=etrs89frargf93v2b|
1314|9866|7019|8901|MRH21_Intermediate_Reference_Frame|=mrh21intermediatereferenceframe|=mrh21irf|
1315|9871|7019|8901|MOLDOR11_Intermediate_Reference_Frame|=moldor11intermediatereferenceframe|=moldor11irf|
1319|9939|7019|8901|EBBWV14_Intermediate_Reference_Frame|=ebbwv14intermediatereferenceframe|=ebbwv14irf|
1317|9964|7019|8901|HULLEE13_Intermediate_Reference_Frame|=hullee13intermediatereferenceframe|=hullee13irf|
1320|9969|7019|8901|SCM22_Intermediate_Reference_Frame|=scm22intermediatereferenceframe|=scm22irf|
1321|9974|7019|8901|FNL22_Intermediate_Reference_Frame|=fnl22intermediatereferenceframe|=fnl22irf|
1322|9990|7019|8901|International_Terrestrial_Reference_Frame_2020|=internationalterrestrialreferenceframe2020|=itrf2020|=itrf2020u2023|=itrf2020u2024|
1332|10158|7022|8901|System_34_Jylland_Intermediate_Datum|=system34jyllandintermediatedatum|=s34jirf|
1334|10175|7019|8901|DoPw22_Intermediate_Reference_Frame|=dopw22intermediatereferenceframe|=dopw22irf|
1333|10178|7019|8901|IGS20|=igs20|=igb20|=igc20|
1335|10185|7019|8901|ShAb07_Intermediate_Reference_Frame|=shab07intermediatereferenceframe|=shab07irf|
1336|10191|7019|8901|CNH22_Intermediate_Reference_Frame|=cnh22intermediatereferenceframe|=cnh22irf|
1338|10196|7019|8901|CWS13_Intermediate_Reference_Frame|=cws13intermediatereferenceframe|=cws13irf|
1339|10204|7019|8901|DIBA15_Intermediate_Reference_Frame|=diba15intermediatereferenceframe|=diba15irf|
1340|10209|7019|8901|GWPBS22_Intermediate_Reference_Frame|=gwpbs22intermediatereferenceframe|=gwpbs22irf|
1341|10214|7019|8901|GWWAB22_Intermediate_Reference_Frame|=gwwab22intermediatereferenceframe|=gwwab22irf|
1342|10219|7019|8901|GWWWA22_Intermediate_Reference_Frame|=gwwwa22intermediatereferenceframe|=gwwwa22irf|
1343|10224|7019|8901|MALS09_Intermediate_Reference_Frame|=mals09intermediatereferenceframe|=mals09irf|
1344|10229|7019|8901|OxWo08_Intermediate_Reference_Frame|=oxwo08intermediatereferenceframe|=oxwo08irf|
1345|10237|7019|8901|SYC20_Intermediate_Reference_Frame|=syc20intermediatereferenceframe|=syc20irf|
1337|10249|7022|8901|System_34_Sjaelland_Intermediate_Datum|=system34sjaellandintermediatedatum|=s34sirf|
1346|10252|7022|8901|System_45_Bornholm_Intermediate_Datum|=system45bornholmintermediatedatum|=s45birf|
1347|10256|7051|8901|Generalstabens_System_Intermediate_Datum|=generalstabenssystemintermediatedatum|=gsirf|
1348|10260|7051|8901|Generalstabens_System_Bornholm_Intermediate_Datum|=generalstabenssystembornholmintermediatedatum|=gsbirf|
1349|10265|7051|8901|Copenhagen_Commune_Intermediate_Datum|=copenhagencommuneintermediatedatum|=kkirf|
1350|10268|7004|8901|Ostenfeld_Intermediate_Datum|=ostenfeldintermediatedatum|=ostenfeldirf|
1351|10272|7019|8901|SMITB20_Intermediate_Reference_Frame|=smitb20intermediatereferenceframe|=smitb20irf|
1352|10277|7019|8901|RBEPP12_Intermediate_Reference_Frame|=rbepp12intermediatereferenceframe|=rbepp12irf|
1353|10284|7019|8901|ETRS89_DREF91_Realization_2016|=etrs89dref91realization2016|=etrs89deuetrs89dref912016|=etrs89dref912016|
1355|10299|7019|8901|Sonatrach_Reference_Frame_2020|=sonatrachreferenceframe2020|=rgsh2020|
1356|10305|7019|8901|Latvian_coordinate_system_2020|=latviancoordinatesystem2020|=etrs89lvalks2020|=lks2020|
1357|10310|7019|8901|Reseau_Geodesique_de_Nouvelle_Caledonie_2015|=reseaugeodesiquedenouvellecaledonie2015|=rgnc15|
1358|10328|7019|8901|BH_ETRS89|=bhetrs89|=etrs89bihbhetrs89|
1359|10345|7058|8901|D_Hughes_1980|
1360|10346|7057|8901|NSIDC_International_1924_Authalic_Sphere|=nsidcinternational1924authalicsphere|=nsidcauthalicsphere|
1365|10414|7019|8901|North_American_Datum_of_1983_(CSRS)_version_8|=northamericandatumof1983csrsversion8|=nad83csrsv8|
1366|10468|7019|8901|COV23_Intermediate_Reference_Frame|=cov23intermediatereferenceframe|=cov23irf|
1367|10475|7030|8901|Brenner_Base_Tunnel_2000|=brennerbasetunnel2000|=bbt2000|=brennerbasistunnel|=galleriadibasedelbrennero|
1382|10571|7019|8901|European_Terrestrial_Reference_Frame_2020|=europeanterrestrialreferenceframe2020|=etrf2020|
1383|10606|7030|8901|World_Geodetic_System_1984_(G2296)|=worldgeodeticsystem1984g2296|=wgs84g2296|=wgs1984g2296|
1385|10623|7019|8901|ECML14_Intermediate_Reference_Frame|=ecml14intermediatereferenceframe|=ecml14irf|
1386|10628|7019|8901|WC05_Intermediate_Reference_Frame|=wc05intermediatereferenceframe|=wc05irf|
1379|10636|7022|8901|Saba|=saba|
1380|10639|7019|8901|BES2020_Saba|=bes2020saba|=bes2020|
1389|10671|7019|8901|Mayotte_Geodetic_Reference_Frame_2023|=mayottegeodeticreferenceframe2023|=rgm23|=reprederfrencegodsiquedemayotte2023|
1391|10690|7019|8901|EUREF-FIN|=eureffin|=etrs89fineureffin|
1392|10725|7019|8901|Uzbekistan_Geodetic_Datum_2024|=uzbekistangeodeticdatum2024|=uzgd2024|
1393|10736|7022|8901|Sint_Eustatius|=sinteustatius|
1394|10739|7019|8901|BES2020_Sint_Eustatius|=bes2020sinteustatius|=bes2020|
1396|10758|7022|8901|Bonaire|=bonaire|
1397|10762|7019|8901|Bonaire_2004|=bonaire2004|
1401|10791|7019|8901|Uganda_Geodetic_Reference_Frame|=ugandageodeticreferenceframe|=ugrf|=uganda2010|
1402|10800|7019|8901|Liberia_Reference_Frame_2021|=liberiareferenceframe2021|=libref21|
1403|10807|7019|8901||=nordicgeodeticcommissionetrf14|=nkgetrf14|
1404|10831|7019|8901|Georgia_Geodetic_Datum|=georgiageodeticdatum|=ggd|=georgiageodeticdatum2011|
1405|10849|7019|8901|EWR3_Intermediate_Reference_Frame|=ewr3intermediatereferenceframe|=ewr3irf|
1406|10860|7019|8901|WSPG_Intermediate_Reference_Frame|=wspgintermediatereferenceframe|=wspgirf|
1407|10875|7019|8901||=euref89|=etrs89noreuref89|
1412|10892|7019|8901||=etrs89dnk|
1413|10898|7004|8901|Asse_geodetic_datum_2025|=assegeodeticdatum2025|=asse2025|
1414|10910|7019|8901|California_Spatial_Reference_Network_epoch_2025.0_(NAD83_2011)|=californiaspatialreferencenetworkepoch20250nad832011|=csrnepoch20250nad832011|=csrn2025nad832011|
1417|10941|7019|8901|Kazakhstan_Terrestrial_Reference_Frame_2023|=kazakhstanterrestrialreferenceframe2023|=qaztrf23|=qazaqstanterrestrialreferenceframe2023|
1418|10952|7019|8901|California_Spatial_Reference_Network_epoch_2025.0_(ITRF2020)|=californiaspatialreferencenetworkepoch20250itrf2020|=csrnepoch20250itrf2020|=csrn2025itrf2020|
1420|10956|7019|8901|Greenland_Reference_1996_(1996)|=greenlandreference19961996|=gr961996|
1419|10959|7019|8901|Greenland_Reference_1996_(2021)|=greenlandreference19962021|=gr962021|
1422|10968|7019|8901||=northamericanterrestrialreferenceframeof2022epoch202000|=natrf2022e2020|=northamericanterrestrialreferenceframeof2022|
1408|10993|7030|8901||=xrail84|
1425|11009|7019|8901||=osnetv2009|=etrs89gbrosnetv2009|
1426|11033|7030|8901||=sistemreferensigeospasialindonesia2013epoch20210|=srgi2013epoch20210|=indonesiangeospatialreferencesystem2013epoch20210|
1427|11037|7019|8901||=agrs2010etrf2000|=etrs89nldagrs2010|
1428|11043|7019|8901||=crsirgasepoch201924|
1429|11047|7019|8901||=albaniangeodeticreferenceframe2008|=etrs89alb2008|=albaniangeodeticreferenceframe2010|
1430|11053|7019|8901||=albaniangeodeticreferenceframe2014|=etrs89albkrgjsh2014|=krgjsh|
1431|11057|7019|8901||=etrs89aut2002|
1432|11063|7019|8901||=belgianreferenceframe2002|=etrs89belberef2002|
1433|11070|7019|8901||=etrs89cze2007|
1434|11076|7019|8901||=etrs89svksktrf09|
1435|11079|7019|8901||=etrs89svksktrf2022|
1436|11087|7019|8901||=etrs89fro2008|
1437|11093|7019|8901||=hellenicterrestrialreferencesystemof2007|=etrs89grchtrs07|
1438|11099|7019|8901||=etrs89mkdeurefmak2010|
1439|11108|7019|8901||=etrs89prt1995|
1440|11119|7019|8901||=etrs89rouetrf2000|
1442|11128|7019|8901||=etrs89espergnss|
1441|11134|7019|8901||=etrs89espregente|
1444|11163|7019|8901||=etrs89hunetrf2000|
1445|11189|7019|8901||=cropos|=etrs89hrvcropos|
1446|11199|7019|8901||=etrs89dref91realization2025|=etrs89deuetrs89dref912025|=etrs89dref912025|
1447|11215|7019|8901||=belgianreferenceframe2011|=etrs89belberef2011|
1448|11226|7019|8901||=nationalreferenceframeofbhutan2023|=drukref23|
1449|11307|7019|8901||=swissterrestrialreferenceframe1995|=etrs89chechtrf95|=chtrf95|
1453|11393|7019|8901||=etrs89lux2020|=etrs89luxetrf2000|
1460|11461|7019|8901||=dartplus26intermediatereferenceframe|=dartplus26irf|=dartirf|
1461|11466|7019|8901||=szctwintermediatereferenceframe|=szctwirf|
1462|11473|7019|8901||=sirgaschile2025|
1463|11547|7019|8901||=etrs89lux2025|
1324|20033|7019|8901|MWC18_Intermediate_Reference_Frame|=mwc18intermediatereferenceframe|=mwc18irf|
1327|20041|7019|8901|SIRGAS-Chile_realization_5_epoch_2021|=sirgaschilerealization5epoch2021|=sirgaschile2021|
1329|20046|7019|8901|Marco_Geocentrico_Nacional_de_Referencia_2018|=marcogeocentriconacionaldereferencia2018|=magnasirgas2018|
6001|4001|7001|8901|D_Airy_1830|=notspecifiedbasedonairy1830ellipsoid|=unknowndatumbasedupontheairy1830ellipsoid|=airy1830|
6002|4002|7002|8901|D_Airy_Modified|=notspecifiedbasedonairymodified1849ellipsoid|=unknowndatumbasedupontheairymodified1849ellipsoid|=airymodified|
6003|4003|7003|8901|D_Australian|=notspecifiedbasedonaustraliannationalspheroid|=unknowndatumbasedupontheaustraliannationalspheroid|=australian|
6004|4004|7004|8901|D_Bessel_1841|=notspecifiedbasedonbessel1841ellipsoid|=unknowndatumbaseduponthebessel1841ellipsoid|=bessel1841|
6005|4005|7005|8901|D_Bessel_Modified|=notspecifiedbasedonbesselmodifiedellipsoid|=unknowndatumbaseduponthebesselmodifiedellipsoid|=besselmodified|
6006|4006|7046|8901|D_Bessel_Namibia|=notspecifiedbasedonbesselnamibiaellipsoid|=unknowndatumbaseduponthebesselnamibiaellipsoid|=besselnamibia|
6007|4007|7007|8901|D_Clarke_1858|=notspecifiedbasedonclarke1858ellipsoid|=unknowndatumbasedupontheclarke1858ellipsoid|=clarke1858|
6008|4008|7008|8901|D_Clarke_1866|=notspecifiedbasedonclarke1866ellipsoid|=unknowndatumbasedupontheclarke1866ellipsoid|=clarke1866|
6009|4009|7009|8901|D_Clarke_1866_Michigan|=notspecifiedbasedonclarke1866michiganellipsoid|=unknowndatumbasedupontheclarke1866michiganellipsoid|=clarke1866michigan|
6010|4010|7010|8901|D_Clarke_1880_Benoit|=notspecifiedbasedonclarke1880benoitellipsoid|=unknowndatumbasedupontheclarke1880benoitellipsoid|=clarke1880benoit|
6011|4011|7011|8901|D_Clarke_1880_IGN|=notspecifiedbasedonclarke1880ignellipsoid|=unknowndatumbasedupontheclarke1880ignellipsoid|=clarke1880ign|
6012|4012|7012|8901|D_Clarke_1880_RGS|=notspecifiedbasedonclarke1880rgsellipsoid|=unknowndatumbasedupontheclarke1880rgsellipsoid|=clarke1880rgs|
6013|4013|7013|8901|D_Clarke_1880_Arc|=notspecifiedbasedonclarke1880arcellipsoid|=unknowndatumbasedupontheclarke1880arcellipsoid|=clarke1880arc|
6014|4014|7014|8901|D_Clarke_1880_SGA|=notspecifiedbasedonclarke1880sga1922ellipsoid|=unknowndatumbasedupontheclarke1880sga1922ellipsoid|=clarke1880sga|
6015|4015|7015|8901|D_Everest_Adj_1937|=notspecifiedbasedoneverest18301937adjustmentellipsoid|=unknowndatumbasedupontheeverest18301937adjustmentellipsoid|=everestadj1937|
6016|4016|7016|8901|D_Everest_Def_1967|=notspecifiedbasedoneverest18301967definitionellipsoid|=unknowndatumbasedupontheeverest18301967definitionellipsoid|=everestdef1967|
6018|4018|7018|8901|D_Everest_Modified|=notspecifiedbasedoneverest1830modifiedellipsoid|=unknowndatumbasedupontheeverest1830modifiedellipsoid|=everestmodified|
6019|4019|7019|8901|D_GRS_1980|=notspecifiedbasedongrs1980ellipsoid|=unknowndatumbaseduponthegrs1980ellipsoid|=grs1980|
6020|4020|7020|8901|D_Helmert_1906|=notspecifiedbasedonhelmert1906ellipsoid|=unknowndatumbaseduponthehelmert1906ellipsoid|=helmert1906|
6021|4021|7021|8901|D_Indonesian|=notspecifiedbasedonindonesiannationalspheroid|=unknowndatumbasedupontheindonesiannationalspheroid|=indonesian|
6022|4022|7022|8901|D_International_1924|=notspecifiedbasedoninternational1924ellipsoid|=unknowndatumbasedupontheinternational1924ellipsoid|=international1924|
6024|4024|7024|8901|D_Krasovsky_1940|=notspecifiedbasedonkrassowsky1940ellipsoid|=unknowndatumbaseduponthekrassowsky1940ellipsoid|=krasovsky1940|
6025|4025|7025|8901|D_NWL_9D|=notspecifiedbasedonnwl9dellipsoid|=unknowndatumbaseduponthenwl9dellipsoid|=nwl9d|
6027|4027|7027|8901|D_Plessis_1817|=notspecifiedbasedonplessis1817ellipsoid|=unknowndatumbasedupontheplessis1817ellipsoid|=plessis1817|
6028|4028|7028|8901|D_Struve_1860|=notspecifiedbasedonstruve1860ellipsoid|=unknowndatumbaseduponthestruve1860ellipsoid|=struve1860|
6029|4029|7029|8901|D_War_Office|=notspecifiedbasedonwarofficeellipsoid|=unknowndatumbaseduponthewarofficeellipsoid|=waroffice|
6030|4030|7030|8901||=notspecifiedbasedonwgs84ellipsoid|=unknowndatumbaseduponthewgs84ellipsoid|
6031|4031|7031|8901|D_GEM_10C|=notspecifiedbasedongem10cellipsoid|=unknowndatumbaseduponthegem10cellipsoid|=gem10c|
6032|4032|7032|8901|D_OSU_86F|=notspecifiedbasedonosu86fellipsoid|=unknowndatumbasedupontheosu86fellipsoid|=osu86f|
6033|4033|7033|8901|D_OSU_91A|=notspecifiedbasedonosu91aellipsoid|=unknowndatumbasedupontheosu91aellipsoid|=osu91a|
6034|4034|7034|8901|D_Clarke_1880|=notspecifiedbasedonclarke1880ellipsoid|=unknowndatumbasedupontheclarke1880ellipsoid|=clarke1880|
6035|4035|7035|8901|D_Sphere|=notspecifiedbasedonauthalicsphere|=unknowndatumbasedupontheauthalicsphere|=sphere|
6036|4036|7036|8901|D_GRS_1967|=notspecifiedbasedongrs1967ellipsoid|=unknowndatumbaseduponthegrs1967ellipsoid|=grs1967|
6041|4041|7041|8901||=notspecifiedbasedonaverageterrestrialsystem1977ellipsoid|=unknowndatumbasedupontheaverageterrestrialsystem1977ellipsoid|
6042|4042|7042|8901|D_Everest_1830|=notspecifiedbasedoneverest1830definitionellipsoid|=unknowndatumbasedupontheeverest1830definitionellipsoid|=everest1830|
6043|4043|7043|8901||=notspecifiedbasedonwgs72ellipsoid|=unknowndatumbaseduponthewgs72ellipsoid|
6044|4044|7044|8901|D_Everest_Def_1962|=notspecifiedbasedoneverest18301962definitionellipsoid|=unknowndatumbasedupontheeverest18301962definitionellipsoid|=everestdef1962|
6045|4045|7045|8901|D_Everest_Def_1975|=notspecifiedbasedoneverest18301975definitionellipsoid|=unknowndatumbasedupontheeverest18301975definitionellipsoid|=everestdef1975|
6047|4047|7048|8901|D_Sphere_GRS_1980_Authalic|=notspecifiedbasedongrs1980authalicsphere|=unspecifieddatumbaseduponthegrs1980authalicsphere|=spheregrs1980authalic|
6052|4052|7052|8901|D_Sphere_Clarke_1866_Authalic|=notspecifiedbasedonclarke1866authalicsphere|=unspecifieddatumbasedupontheclarke1866authalicsphere|=sphereclarke1866authalic|
6053|4053|7057|8901|D_Sphere_International_1924_Authalic|=notspecifiedbasedoninternational1924authalicsphere|=unspecifieddatumbasedupontheinternational1924authalicsphere|=sphereinternational1924authalic|
6054|4054|7058|8901|D_Hughes_1980|=notspecifiedbasedonhughes1980ellipsoid|=unspecifieddatumbaseduponthehughes1980ellipsoid|=hughes1980|
6055|4055|7059|8901|D_WGS_1984_Major_Auxiliary_Sphere|=popularvisualisationdatum|=popularvisualisationcrs|=wgs1984majorauxiliarysphere|
6125|4125|7004|8901|D_Samboja|=samboja|=sambojap2exct9|
6172|4172|7019|8901|D_POSGAR|=posicionesgeodesicasargentinas|=posgar|=posicionesgeodsicasargentinas|
6185|4185|7022|8901|D_Madeira_1936|=madeira1936|
6226|4226|7011|8901|D_Cote_d_Ivoire|=cotedivoire|
6228|4228|7011|8901|D_Douala|=douala|
6233|4233|7022|8901|D_Gandajika_1970|=gandajika1970|
6234|4234|7011|8901|D_Garoua|=garoua|
6235|4235|7022|8901|D_Guyane_Francaise|=guyanefrancaise|
6260|4260|7012|8901|D_Manoca|=manoca|
6264|4264|7022|8901|D_Mhast|=mhast|
6268|4268|7009|8901|D_North_American_Michigan|=nad27michigan|=northamericanmichigan|
6280|4280|7004|8901|D_Padang_1884|=padang1884|=padang|
6287|4287|7022|8901|D_Qornoq|=qornoq|
6291|4291|7036|8901|D_South_American_1969|=southamericandatum1969|=sad69|=southamerican1969|
6294|4294|7004|8901|D_Segora|=segora|
6296|4296|7011|8901|D_Sudan|=sudan|
6317|4317|7024|8901|D_Dealul_Piscului_1970|=dealulpiscului1970|
6631|4631|7022|8901|D_Kerguelen_Island_1949|=k01949|=kerguelenisland1949|
6635|4635|7022|8901||=st87ouvea|
6640|4640|7030|8901||=reseaudereferencedesantillesfrancaises1991|=rraf1991|=rraf91|
6645|4645|7022|8901|D_RGNC_1991|=reseaugeodesiquenouvellecaledonie1991|=rgnc1991|=rgnc91|
6681|4681|7012|8901||=mauritania1999|
6685|4685|7022|8901||=gandajika|
6731|4731|7012|8901|D_Viti_Levu_1916|=vitilevu1916|
6808|4808|7004|8908||=padang1884jakarta|=padangjakarta|
6819|4819|7012|8903||=nordsahara1959paris|
6902|4902|7027|8903|D_Nord_de_Guerre|=norddeguerreparis|=ndgparis|=norddeguerre|
1143|6980|7019|8901|Israel_Geodetic_Datum_2005|=israeligeodeticdatum2005|=igd05|=israelgeodeticdatum2005|
1145|6987|7019|8901|Israeli_Geodetic_Datum_2005(2012)|=israeligeodeticdatum20052012|=igd0512|=igd052012|
1243|8949|7019|8901|SIRGAS-Chile_realization_2_epoch_2010|=sirgaschilerealization2epoch2010|=sirgaschile2010|
1254|9184|7019|8901|SIRGAS-Chile_realization_1_epoch_2002|=sirgaschile|
1399|10781|7019|8901|International_Terrestrial_Reference_Frame_2020-u2023|=internationalterrestrialreferenceframe2020u2023|=itrf2020u2023|
1400|10785|7019|8901|IGb20|=igb20|
`;

/** code, name, datum, degrees in its unit */
export const GEOGRAPHIC: string = `
3819|HD1909|1024|1
3821|TWD67|1025|1
3823|TWD97|1026|1
3824|TWD97|1026|1
3888|IGRS|1029|1
3889|IGRS|1029|1
3906|MGI 1901|1031|1
4017|ETRS89-MDA [MOLDREF99]|1032|1
4023|ETRS89-MDA [MOLDREF99]|1032|1
4040|RGRDC 2005|1033|1
4046|RGRDC 2005|1033|1
4074|ETRS89-SRB [SREF98]|1034|1
4075|ETRS89-SRB [SREF98]|1034|1
4080|REGCAN95|1035|1
4081|REGCAN95|1035|1
4120|Greek|6120|1
4121|GGRS87|6121|1
4122|ATS77|6122|1
4123|KKJ|6123|1
4124|RT90|6124|1
4127|Tete|6127|1
4128|Madzansua|6128|1
4129|Observatario|6129|1
4130|Moznet|6130|1
4131|Indian 1960|6131|1
4132|FD58|6132|1
4133|EST92|6133|1
4134|PSD93|6134|1
4135|Old Hawaiian|6135|1
4136|St. Lawrence Island|6136|1
4137|St. Paul Island|6137|1
4138|St. George Island|6138|1
4139|Puerto Rico|6139|1
4141|Israel 1993|6141|1
4142|Locodjo 1965|6142|1
4143|Abidjan 1987|6143|1
4144|Kalianpur 1937|6144|1
4145|Kalianpur 1962|6145|1
4146|Kalianpur 1975|6146|1
4147|Hanoi 1972|6147|1
4148|Hartebeesthoek94|6148|1
4149|CH1903|6149|1
4150|CH1903+|6150|1
4151|ETRS89-CHE [CHTRS95]|6151|1
4152|NAD83(HARN)|6152|1
4153|Rassadiran|6153|1
4154|ED50(ED77)|6154|1
4155|Dabola 1981|6155|1
4156|S-JTSK|6156|1
4157|Mount Dillon|6157|1
4158|Naparima 1955|6158|1
4159|ELD79|6159|1
4160|Chos Malal 1914|6160|1
4161|Pampa del Castillo|6161|1
4162|Korean 1985|6162|1
4163|Yemen NGN96|6163|1
4164|South Yemen|6164|1
4165|Bissau|6165|1
4166|Korean 1995|6166|1
4167|NZGD2000|6167|1
4168|Accra|6168|1
4169|American Samoa 1962|6169|1
4170|SIRGAS 1995|6170|1
4171|ETRS89-FRA [RGF93 v1]|6171|1
4173|ETRS89-IRE [ETRF2000]|6173|1
4174|Sierra Leone 1924|6174|1
4175|Sierra Leone 1968|6175|1
4176|Australian Antarctic|6176|1
4178|Pulkovo 1942(83)|6178|1
4179|Pulkovo 1942(58)|6179|1
4180|ETRS89-EST [EST97]|6180|1
4181|LUREF|6181|1
4182|Azores Occidental 1939|6182|1
4183|Azores Central 1948|6183|1
4184|Azores Oriental 1940|6184|1
4188|OSNI 1952|6188|1
4189|REGVEN|6189|1
4190|POSGAR 98|6190|1
4191|Albanian 1987|6191|1
4192|Douala 1948|6192|1
4193|Manoca 1962|6193|1
4194|Qoornoq 1927|6194|1
4195|Scoresbysund 1952|6195|1
4196|Ammassalik 1958|6196|1
4197|Garoua|6197|1
4198|Kousseri|6198|1
4199|Egypt 1930|6199|1
4200|Pulkovo 1995|6200|1
4201|Adindan|6201|1
4202|AGD66|6202|1
4203|AGD84|6203|1
4204|Ain el Abd|6204|1
4205|Afgooye|6205|1
4206|Agadez|6206|1
4207|Lisbon|6207|1
4208|Aratu|6208|1
4209|Arc 1950|6209|1
4210|Arc 1960|6210|1
4211|Batavia|6211|1
4212|Barbados 1938|6212|1
4213|Beduaram|6213|1
4214|Beijing 1954|6214|1
4215|BD50|6215|1
4216|Bermuda 1957|6216|1
4218|Bogota 1975|6218|1
4219|Bukit Rimpah|6219|1
4220|Camacupa 1948|6220|1
4221|Campo Inchauspe|6221|1
4222|Cape|6222|1
4223|Carthage|6223|1
4224|Chua|6224|1
4225|Corrego Alegre 1970-72|6225|1
4227|Deir ez Zor|6227|1
4229|Egypt 1907|6229|1
4230|ED50|6230|1
4231|ED87|6231|1
4232|Fahud|6232|1
4236|Hu Tzu Shan 1950|6236|1
4237|HD72|6237|1
4238|ID74|6238|1
4239|Indian 1954|6239|1
4240|Indian 1975|6240|1
4241|Jamaica 1875|6241|1
4242|JAD69|6242|1
4243|Kalianpur 1880|6243|1
4244|Kandawala|6244|1
4245|Kertau 1968|6245|1
4246|KOC|6246|1
4247|La Canoa|6247|1
4248|PSAD56|6248|1
4249|Lake|6249|1
4250|Leigon|6250|1
4251|Liberia 1964|6251|1
4252|Lome|6252|1
4253|Luzon 1911|6253|1
4254|Hito XVIII 1963|6254|1
4255|Herat North|6255|1
4256|Mahe 1971|6256|1
4257|Makassar|6257|1
4258|ETRS89|6258|1
4259|Malongo 1987|6259|1
4261|Merchich|6261|1
4262|Massawa|6262|1
4263|Minna|6263|1
4265|Monte Mario|6265|1
4266|M'poraloko|6266|1
4267|NAD27|6267|1
4269|NAD83|6269|1
4270|Nahrwan 1967|6270|1
4271|Naparima 1972|6271|1
4272|NZGD49|6272|1
4273|NGO 1948|6273|1
4274|Datum 73|6274|1
4275|NTF|6275|1
4276|NSWC 9Z-2|6276|1
4277|OSGB36|6277|1
4278|OSGB70|6278|1
4279|OS(SN)80|6279|1
4281|Palestine 1923|6281|1
4282|Pointe Noire|6282|1
4283|GDA94|6283|1
4284|Pulkovo 1942|6284|1
4285|Qatar 1974|6285|1
4286|Qatar 1948|6286|1
4288|Loma Quintana|6288|1
4289|Amersfoort|6289|1
4292|Sapper Hill 1943|6292|1
4293|Schwarzeck|6293|1
4295|Serindung|6295|1
4297|Tananarive|6297|1
4298|Timbalai 1948|6298|1
4299|TM65|6299|1
4300|TM75|6300|1
4301|Tokyo|6301|1
4302|Trinidad 1903|6302|1
4303|TC(1948)|6303|1
4304|Voirol 1875|6304|1
4306|Bern 1938|6306|1
4307|Nord Sahara 1959|6307|1
4308|RT38|6308|1
4309|Yacare|6309|1
4310|Yoff|6310|1
4311|Zanderij|6311|1
4312|MGI|6312|1
4313|BD72|6313|1
4314|DHDN|6314|1
4315|Conakry 1905|6315|1
4316|Dealul Piscului 1930|6316|1
4318|NGN|6318|1
4319|KUDAMS|6319|1
4322|WGS 72|6322|1
4324|WGS 72BE|6324|1
4326|WGS 84|6326|1
4463|RGSPM06|1038|1
4466|RGSPM06|1038|1
4469|RGM04|1036|1
4470|RGM04|1036|1
4472|Cadastre 1997|1037|1
4475|Cadastre 1997|1037|1
4480|China Geodetic Coordinate System 2000|1043|1
4482|Mexico ITRF92|1042|1
4483|Mexico ITRF92|1042|1
4490|China Geodetic Coordinate System 2000|1043|1
4555|New Beijing|1045|1
4557|RRAF 1991|1047|1
4558|RRAF 1991|1047|1
4600|Anguilla 1957|6600|1
4601|Antigua 1943|6601|1
4602|Dominica 1945|6602|1
4603|Grenada 1953|6603|1
4604|Montserrat 1958|6604|1
4605|St. Kitts 1955|6605|1
4606|St. Lucia 1955|6606|1
4607|St. Vincent 1945|6607|1
4608|NAD27(76)|6608|1
4609|NAD27(CGQ77)|6609|1
4610|Xian 1980|6610|1
4611|Hong Kong 1980|6611|1
4612|JGD2000|6612|1
4613|Segara|6613|1
4614|QND95|6614|1
4615|Porto Santo|6615|1
4616|Selvagem Grande|6616|1
4617|NAD83(CSRS)|6140|1
4618|SAD69|6618|1
4619|ETRS89-SWE [SWEREF 99]|6619|1
4620|Point 58|6620|1
4621|Fort Marigot|6621|1
4622|Guadeloupe 1948|6622|1
4623|CSG67|6623|1
4624|RGFG95|6624|1
4625|Martinique 1938|6625|1
4626|Reunion 1947|6626|1
4627|RGR92|6627|1
4628|Tahiti 52|6628|1
4629|Tahaa 54|6629|1
4630|IGN72 Nuku Hiva|6630|1
4632|Combani 1950|6632|1
4633|IGN56 Lifou|6633|1
4636|Petrels 1972|6636|1
4637|Perroud 1950|6637|1
4638|Saint Pierre et Miquelon 1950|6638|1
4639|MOP78|6639|1
4641|IGN53 Mare|6641|1
4642|ST84 Ile des Pins|6642|1
4643|ST71 Belep|6643|1
4644|NEA74 Noumea|6644|1
4646|Grand Comoros|6646|1
4657|Reykjavik 1900|6657|1
4658|Hjorsey 1955|6658|1
4659|ISN93|6659|1
4660|Helle 1954|6660|1
4661|ETRS89-LVA [LKS-92]|6661|1
4662|IGN72 Grande Terre|6634|1
4663|Porto Santo 1995|6663|1
4664|Azores Oriental 1995|6664|1
4665|Azores Central 1995|6665|1
4666|Lisbon 1890|6666|1
4667|IKBD-92|6667|1
4668|ED79|6668|1
4669|ETRS89-LTU [LKS94]|6126|1
4670|ETRS89-ITA [IGM95]|6670|1
4671|Voirol 1879|6671|1
4672|Chatham Islands 1971|6672|1
4673|Chatham Islands 1979|6673|1
4674|SIRGAS 2000|6674|1
4675|Guam 1963|6675|1
4676|Vientiane 1982|6676|1
4677|Lao 1993|6677|1
4678|Lao 1997|6678|1
4679|Jouik 1961|6679|1
4680|Nouakchott 1965|6680|1
4682|Gulshan 303|6682|1
4683|PRS92|6683|1
4684|Gan 1970|6684|1
4686|MAGNA-SIRGAS|6686|1
4687|RGPF|6687|1
4688|Fatu Iva 72|6688|1
4689|IGN63 Hiva Oa|6689|1
4690|Tahiti 79|6690|1
4691|Moorea 87|6691|1
4692|Maupiti 83|6692|1
4693|Nakhl-e Ghanem|6693|1
4694|POSGAR 94|6694|1
4695|Katanga 1955|6695|1
4696|Kasai 1953|6696|1
4697|IGC 1962 6th Parallel South|6697|1
4698|IGN 1962 Kerguelen|6698|1
4699|Le Pouce 1934|6699|1
4700|IGN Astro 1960|6700|1
4701|IGCB 1955|6701|1
4702|Mauritania 1999|6702|1
4703|Mhast 1951|6703|1
4704|Mhast (onshore)|6704|1
4705|Mhast (offshore)|6705|1
4706|Egypt Gulf of Suez S-650 TL|6706|1
4707|Tern Island 1961|6707|1
4708|Cocos Islands 1965|6708|1
4709|Iwo Jima 1945|6709|1
4710|Astro DOS 71|6710|1
4711|Marcus Island 1952|6711|1
4712|Ascension Island 1958|6712|1
4713|Ayabelle Lighthouse|6713|1
4714|Bellevue|6714|1
4715|Camp Area Astro|6715|1
4716|Phoenix Islands 1966|6716|1
4717|Cape Canaveral|6717|1
4718|Solomon 1968|6718|1
4719|Easter Island 1967|6719|1
4720|Fiji 1986|6720|1
4721|Fiji 1956|6721|1
4722|South Georgia 1968|6722|1
4723|GCGD59|6723|1
4724|Diego Garcia 1969|6724|1
4725|Johnston Island 1961|6725|1
4726|SIGD61|6726|1
4727|Midway 1961|6727|1
4728|PN84|6728|1
4729|Pitcairn 1967|6729|1
4730|Santo 1965|6730|1
4732|Marshall Islands 1960|6732|1
4733|Wake Island 1952|6733|1
4734|Tristan 1968|6734|1
4735|Kusaie 1951|6735|1
4736|Deception Island|6736|1
4737|KGD2002|6737|1
4738|Hong Kong 1963|6738|1
4739|Hong Kong 1963(67)|6739|1
4740|PZ-90|6740|1
4741|FD54|6741|1
4742|GDM2000|6742|1
4743|Karbala 1979|6743|1
4744|Nahrwan 1934|6744|1
4745|RD/83|6745|1
4746|PD/83|6746|1
4747|GR96|1421|1
4748|Vanua Levu 1915|6748|1
4749|RGNC91-93|6749|1
4750|ST87 Ouvea|6750|1
4751|Kertau (RSO)|6751|1
4752|Viti Levu 1912|6752|1
4753|fk89|6753|1
4754|LGD2006|6754|1
4755|DGN95|6755|1
4756|VN-2000|6756|1
4757|SVY21|6757|1
4758|JAD2001|6758|1
4759|NAD83(NSRS2007)|6759|1
4760|WGS 66|6760|1
4761|ETRS89-HRV [HTRS96]|6761|1
4762|BDA2000|6762|1
4763|Pitcairn 2006|6763|1
4764|RSRGD2000|6764|1
4765|ETRS89-SVN [D96]|6765|1
4801|CH1903 (Bern)|6801|1
4802|Bogota 1975 (Bogota)|6802|1
4803|Lisbon (Lisbon)|6803|1
4804|Makassar (Jakarta)|6804|1
4805|MGI (Ferro)|6805|1
4806|Monte Mario (Rome)|6806|1
4807|NTF (Paris)|6807|0.9
4809|BD50 (Brussels)|6809|1
4810|Tananarive (Paris)|6810|0.9
4811|Voirol 1875 (Paris)|6811|0.9
4813|Batavia (Jakarta)|6813|1
4814|RT38 (Stockholm)|6814|1
4815|Greek (Athens)|6815|1
4816|Carthage (Paris)|6816|0.9
4817|NGO 1948 (Oslo)|6817|1
4818|S-JTSK (Ferro)|6818|1
4820|Segara (Jakarta)|6820|1
4821|Voirol 1879 (Paris)|6821|0.9
4823|Sao Tome|1044|1
4824|Principe|1046|1
4883|ETRS89-SVN [D96]|6765|1
4885|RSRGD2000|6764|1
4887|BDA2000|6762|1
4889|ETRS89-HRV [HTRS96]|6761|1
4891|WGS 66|6760|1
4893|NAD83(NSRS2007)|6759|1
4895|JAD2001|6758|1
4898|DGN95|6755|1
4900|LGD2006|6754|1
4901|ATF (Paris)|6901|0.9
4903|Madrid 1870 (Madrid)|6903|1
4904|Lisbon 1890 (Lisbon)|6904|1
4907|RGNC91-93|6749|1
4909|GR96|1421|1
4921|GDM2000|6742|1
4923|PZ-90|6740|1
4925|Mauritania 1999|6702|1
4927|KGD2002|6737|1
4929|POSGAR 94|6694|1
4931|Australian Antarctic|6176|1
4933|ETRS89-CHE [CHTRS95]|6151|1
4935|ETRS89-EST [EST97]|6180|1
4937|ETRS89|6258|1
4939|GDA94|6283|1
4941|Hartebeesthoek94|6148|1
4943|ETRS89-IRE [ETRF2000]|6173|1
4945|ISN93|6659|1
4947|JGD2000|6612|1
4949|ETRS89-LVA [LKS-92]|6661|1
4951|ETRS89-LTU [LKS94]|6126|1
4953|Moznet|6130|1
4955|NAD83(CSRS)|6140|1
4957|NAD83(HARN)|6152|1
4959|NZGD2000|6167|1
4961|POSGAR 98|6190|1
4963|REGVEN|6189|1
4965|ETRS89-FRA [RGF93 v1]|6171|1
4967|RGFG95|6624|1
4971|RGR92|6627|1
4975|SIRGAS 1995|6170|1
4977|ETRS89-SWE [SWEREF 99]|6619|1
4979|WGS 84|6326|1
4981|Yemen NGN96|6163|1
4983|ETRS89-ITA [IGM95]|6670|1
4985|WGS 72|6322|1
4987|WGS 72BE|6324|1
4989|SIRGAS 2000|6674|1
4991|Lao 1993|6677|1
4993|Lao 1997|6678|1
4995|PRS92|6683|1
4997|MAGNA-SIRGAS|6686|1
4999|RGPF|6687|1
5012|PTRA08|1041|1
5013|PTRA08|1041|1
5132|Tokyo 1892|1048|1
5228|S-JTSK/05|1052|1
5229|S-JTSK/05 (Ferro)|1055|1
5233|SLD99|1053|1
5245|GDBD2009|1056|1
5246|GDBD2009|1056|1
5251|TUREF|1057|1
5252|TUREF|1057|1
5263|DRUKREF 03|1058|1
5264|DRUKREF 03|1058|1
5323|ISN2004|1060|1
5324|ISN2004|1060|1
5340|POSGAR 2007|1062|1
5342|POSGAR 2007|1062|1
5353|MARGEN|1063|1
5354|MARGEN|1063|1
5359|SIRGAS-Chile 2002|1064|1
5360|SIRGAS-Chile 2002|1064|1
5364|CR05|1065|1
5365|CR05|1065|1
5370|MACARIO SOLIS|1066|1
5371|MACARIO SOLIS|1066|1
5372|Peru96|1067|1
5373|Peru96|1067|1
5380|SIRGAS-ROU98|1068|1
5381|SIRGAS-ROU98|1068|1
5392|SIRGAS_ES2007.8|1069|1
5393|SIRGAS_ES2007.8|1069|1
5451|Ocotepeque 1935|1070|1
5464|Sibun Gorge 1922|1071|1
5467|Panama-Colon 1911|1072|1
5488|RGAF09|1073|1
5489|RGAF09|1073|1
5524|Corrego Alegre 1961|1074|1
5527|SAD69(96)|1075|1
5545|PNG94|1076|1
5546|PNG94|1076|1
5560|UCS-2000|1077|1
5561|UCS-2000|1077|1
5592|FEH2010|1078|1
5593|FEH2010|1078|1
5681|DB_REF|1081|1
5830|DB_REF|1081|1
5885|TGD2005|1095|1
5886|TGD2005|1095|1
6134|CIGD11|1100|1
6135|CIGD11|1100|1
6207|Nepal 1981|1111|1
6310|CGRS93|1112|1
6311|CGRS93|1112|1
6318|NAD83(2011)|1116|1
6319|NAD83(2011)|1116|1
6321|NAD83(PA11)|1117|1
6322|NAD83(PA11)|1117|1
6324|NAD83(MA11)|1118|1
6325|NAD83(MA11)|1118|1
6364|Mexico ITRF2008|1120|1
6365|Mexico ITRF2008|1120|1
6667|JGD2024|1128|1
6668|JGD2024|1128|1
6705|ETRS89-ITA [RDN2008]|1132|1
6706|ETRS89-ITA [RDN2008]|1132|1
6782|NAD83(CORS96)|1133|1
6783|NAD83(CORS96)|1133|1
6881|Aden 1925|1135|1
6882|Bekaa Valley 1920|1137|1
6883|Bioko|1136|1
6892|South East Island 1943|1138|1
6894|Gambia|1139|1
6982|IG05 Intermediate CRS|1142|1
6983|IG05 Intermediate CRS|1142|1
6989|IG05/12 Intermediate CRS|1144|1
6990|IG05/12 Intermediate CRS|1144|1
7034|RGSPM06 (lon-lat)|1038|1
7035|RGSPM06 (lon-lat)|1038|1
7036|RGR92 (lon-lat)|6627|1
7037|RGR92 (lon-lat)|6627|1
7038|RGM04 (lon-lat)|1036|1
7039|RGM04 (lon-lat)|1036|1
7040|RGFG95 (lon-lat)|6624|1
7041|RGFG95 (lon-lat)|6624|1
7042|ETRS89-FRA [RGF93 v1] (lon-lat)|6171|1
7072|RGTAAF07|1113|1
7073|RGTAAF07|1113|1
7084|ETRS89-FRA [RGF93 v1] (lon-lat)|6171|1
7085|RGAF09 (lon-lat)|1073|1
7086|RGAF09 (lon-lat)|1073|1
7087|RGTAAF07 (lon-lat)|1113|1
7133|RGTAAF07 (lon-lat)|1113|1
7135|IGD05|1114|1
7136|IGD05|1114|1
7138|IGD05/12|1115|1
7139|IGD05/12|1115|1
7372|ONGD14|1147|1
7373|ONGD14|1147|1
7657|WGS 84 (G730)|1152|1
7659|WGS 84 (G873)|1153|1
7661|WGS 84 (G1150)|1154|1
7663|WGS 84 (G1674)|1155|1
7665|WGS 84 (G1762)|1156|1
7678|PZ-90.02|1157|1
7680|PZ-90.11|1158|1
7682|GSK-2011|1159|1
7683|GSK-2011|1159|1
7685|Kyrg-06|1160|1
7686|Kyrg-06|1160|1
7797|ETRS89-BGR [BGS2005]|1167|1
7798|ETRS89-BGR [BGS2005]|1167|1
7816|WGS 84 (Transit)|1166|1
7843|GDA2020|1168|1
7844|GDA2020|1168|1
7880|St. Helena Tritan|1173|1
7881|St. Helena Tritan|1173|1
7885|SHGD2015|1174|1
7886|SHGD2015|1174|1
7900|ITRF88|6647|1
7901|ITRF89|6648|1
7902|ITRF90|6649|1
7903|ITRF91|6650|1
7904|ITRF92|6651|1
7905|ITRF93|6652|1
7906|ITRF94|6653|1
7907|ITRF96|6654|1
7908|ITRF97|6655|1
7909|ITRF2000|6656|1
7910|ITRF2005|6896|1
7911|ITRF2008|1061|1
7912|ITRF2014|1165|1
7915|ETRF89|1178|1
7917|ETRF90|1179|1
7919|ETRF91|1180|1
7921|ETRF92|1181|1
7923|ETRF93|1182|1
7925|ETRF94|1183|1
7927|ETRF96|1184|1
7929|ETRF97|1185|1
7931|ETRF2000|1186|1
8042|Gusterberg (Ferro)|1188|1
8043|St. Stephen (Ferro)|1189|1
8085|ISN2016|1187|1
8086|ISN2016|1187|1
8231|NAD83(CSRS96)|1192|1
8232|NAD83(CSRS96)|1192|1
8235|NAD83(CSRS)v2|1193|1
8237|NAD83(CSRS)v2|1193|1
8239|NAD83(CSRS)v3|1194|1
8240|NAD83(CSRS)v3|1194|1
8244|NAD83(CSRS)v4|1195|1
8246|NAD83(CSRS)v4|1195|1
8248|NAD83(CSRS)v5|1196|1
8249|NAD83(CSRS)v5|1196|1
8251|NAD83(CSRS)v6|1197|1
8252|NAD83(CSRS)v6|1197|1
8254|NAD83(CSRS)v7|1198|1
8255|NAD83(CSRS)v7|1198|1
8351|S-JTSK [JTSK03]|1201|1
8399|ETRF2005|1204|1
8403|ETRF2014|1206|1
8426|Hong Kong Geodetic CS|1209|1
8427|Hong Kong Geodetic CS|1209|1
8428|Macao 1920|1207|1
8430|Macao 2008|1208|1
8431|Macao 2008|1208|1
8542|NAD83(FBN)|1211|1
8544|NAD83(HARN Corrected)|1212|1
8545|NAD83(HARN Corrected)|1212|1
8684|ETRS89-SRB [STRS00]|1214|1
8685|ETRS89-SRB [STRS00]|1214|1
8694|Camacupa 2015|1217|1
8698|RSAO13|1220|1
8699|RSAO13|1220|1
8817|MTRF-2000|1218|1
8818|MTRF-2000|1218|1
8860|NAD83(FBN)|1211|1
8888|WGS 84 (Transit)|1166|1
8899|RGWF96|1223|1
8900|RGWF96|1223|1
8901|RGWF96 (lon-lat)|1223|1
8902|RGWF96 (lon-lat)|1223|1
8906|CR-SIRGAS epoch 2014.59|1225|1
8907|CR-SIRGAS epoch 2014.59|1225|1
8916|SIRGAS-CON DGF00P01|1227|1
8918|SIRGAS-CON DGF01P01|1228|1
8920|SIRGAS-CON DGF01P02|1229|1
8922|SIRGAS-CON DGF02P01|1230|1
8924|SIRGAS-CON DGF04P01|1231|1
8926|SIRGAS-CON DGF05P01|1232|1
8928|SIRGAS-CON DGF06P01|1233|1
8930|SIRGAS-CON DGF07P01|1234|1
8932|SIRGAS-CON DGF08P01|1235|1
8934|SIRGAS-CON SIR09P01|1236|1
8936|SIRGAS-CON SIR10P01|1237|1
8938|SIRGAS-CON SIR11P01|1238|1
8940|SIRGAS-CON SIR13P01|1239|1
8942|SIRGAS-CON SIR14P01|1240|1
8944|SIRGAS-CON SIR15P01|1241|1
8946|SIRGAS-CON SIR17P01|1242|1
8972|SIRGAS-CON DGF00P01|1227|1
8973|SIRGAS-CON DGF01P01|1228|1
8974|SIRGAS-CON DGF01P02|1229|1
8975|SIRGAS-CON DGF02P01|1230|1
8976|SIRGAS-CON DGF04P01|1231|1
8977|SIRGAS-CON DGF05P01|1232|1
8978|SIRGAS-CON DGF06P01|1233|1
8979|SIRGAS-CON DGF07P01|1234|1
8980|SIRGAS-CON DGF08P01|1235|1
8981|SIRGAS-CON SIR09P01|1236|1
8982|SIRGAS-CON SIR10P01|1237|1
8983|SIRGAS-CON SIR11P01|1238|1
8984|SIRGAS-CON SIR13P01|1239|1
8985|SIRGAS-CON SIR14P01|1240|1
8986|SIRGAS-CON SIR15P01|1241|1
8987|SIRGAS-CON SIR17P01|1242|1
8988|ITRF88|6647|1
8989|ITRF89|6648|1
8990|ITRF90|6649|1
8991|ITRF91|6650|1
8992|ITRF92|6651|1
8993|ITRF93|6652|1
8994|ITRF94|6653|1
8995|ITRF96|6654|1
8996|ITRF97|6655|1
8997|ITRF2000|6656|1
8998|ITRF2005|6896|1
8999|ITRF2008|1061|1
9000|ITRF2014|1165|1
9002|IGS97|1244|1
9003|IGS97|1244|1
9005|IGS00|1245|1
9006|IGS00|1245|1
9008|IGb00|1246|1
9009|IGb00|1246|1
9011|IGS05|1247|1
9012|IGS05|1247|1
9013|IGS08|1141|1
9014|IGS08|1141|1
9016|IGb08|1248|1
9017|IGb08|1248|1
9018|IGS14|1191|1
9019|IGS14|1191|1
9053|WGS 84 (G730)|1152|1
9054|WGS 84 (G873)|1153|1
9055|WGS 84 (G1150)|1154|1
9056|WGS 84 (G1674)|1155|1
9057|WGS 84 (G1762)|1156|1
9059|ETRF89|1178|1
9060|ETRF90|1179|1
9061|ETRF91|1180|1
9062|ETRF92|1181|1
9063|ETRF93|1182|1
9064|ETRF94|1183|1
9065|ETRF96|1184|1
9066|ETRF97|1185|1
9067|ETRF2000|1186|1
9068|ETRF2005|1204|1
9069|ETRF2014|1206|1
9071|NAD83(MARP00)|1221|1
9072|NAD83(MARP00)|1221|1
9074|NAD83(PACP00)|1249|1
9075|NAD83(PACP00)|1249|1
9139|ETRS89-XKX [KOSOVAREF01]|1251|1
9140|ETRS89-XKX [KOSOVAREF01]|1251|1
9147|SIRGAS-Chile 2013|1252|1
9148|SIRGAS-Chile 2013|1252|1
9152|SIRGAS-Chile 2016|1253|1
9153|SIRGAS-Chile 2016|1253|1
9248|Tapi Aike|1257|1
9251|MMN|1258|1
9253|MMS|1259|1
9267|MGI|6312|1
9293|ONGD17|1263|1
9294|ONGD17|1263|1
9299|HS2-IRF|1264|1
9308|ATRF2014|1291|1
9309|ATRF2014|1291|1
9332|KSA-GRF17|1268|1
9333|KSA-GRF17|1268|1
9364|TPEN11-IRF|1266|1
9372|MML07-IRF|1271|1
9379|IGb14|1272|1
9380|IGb14|1272|1
9384|AbInvA96_2020-IRF|1273|1
9403|PN68|1286|1
9453|GBK19-IRF|1289|1
9469|SRGI2013|1293|1
9470|SRGI2013|1293|1
9474|PZ-90.02|1157|1
9475|PZ-90.11|1158|1
9546|LTF2004(G)|1295|1
9547|LTF2004(G)|1295|1
9695|REDGEOMIN|1304|1
9696|REDGEOMIN|1304|1
9701|ETRS89-POL [PL-ETRF2000]|1305|1
9702|ETRS89-POL [PL-ETRF2000]|1305|1
9739|EOS21-IRF|1308|1
9754|WGS 84 (G2139)|1309|1
9755|WGS 84 (G2139)|1309|1
9758|ECML14_NB-IRF|1310|1
9763|EWR2-IRF|1311|1
9776|ETRS89-FRA [RGF93 v2]|1312|1
9777|ETRS89-FRA [RGF93 v2]|1312|1
9778|ETRS89-FRA [RGF93 v2] (lon-lat)|1312|1
9779|ETRS89-FRA [RGF93 v2] (lon-lat)|1312|1
9781|ETRS89-FRA [RGF93 v2b]|1313|1
9782|ETRS89-FRA [RGF93 v2b]|1313|1
9783|ETRS89-FRA [RGF93 v2b] (lon-lat)|1313|1
9784|ETRS89-FRA [RGF93 v2b] (lon-lat)|1313|1
9866|MRH21-IRF|1314|1
9871|MOLDOR11-IRF|1315|1
9893|LUREF|6181|1
9939|EBBWV14-IRF|1319|1
9964|HULLEE13-IRF|1317|1
9969|SCM22-IRF|1320|1
9974|FNL22-IRF|1321|1
9989|ITRF2020|1322|1
9990|ITRF2020|1322|1
10158|S34J-IRF|1332|1
10175|DoPw22-IRF|1334|1
10177|IGS20|1333|1
10178|IGS20|1333|1
10185|ShAb07-IRF|1335|1
10191|CNH22-IRF|1336|1
10196|CWS13-IRF|1338|1
10204|DIBA15-IRF|1339|1
10209|GWPBS22-IRF|1340|1
10214|GWWAB22-IRF|1341|1
10219|GWWWA22-IRF|1342|1
10224|MALS09-IRF|1343|1
10229|OxWo08-IRF|1344|1
10237|SYC20-IRF|1345|1
10249|S34S-IRF|1337|1
10252|S45B-IRF|1346|1
10256|GS-IRF|1347|1
10260|GSB-IRF|1348|1
10265|KK-IRF|1349|1
10268|Ostenfeld-IRF|1350|1
10272|SMITB20-IRF|1351|1
10277|RBEPP12-IRF|1352|1
10283|ETRS89-DEU [ETRS89/DREF91/2016]|1353|1
10284|ETRS89-DEU [ETRS89/DREF91/2016]|1353|1
10298|RGSH2020|1355|1
10299|RGSH2020|1355|1
10300|RGNC91-93 (lon-lat)|6749|1
10304|ETRS89-LVA [LKS-2020]|1356|1
10305|ETRS89-LVA [LKS-2020]|1356|1
10307|RGNC91-93 (lon-lat)|6749|1
10309|RGNC15|1357|1
10310|RGNC15|1357|1
10311|RGNC15 (lon-lat)|1357|1
10312|RGNC15 (lon-lat)|1357|1
10327|ETRS89-BIH [BH_ETRS89]|1358|1
10328|ETRS89-BIH [BH_ETRS89]|1358|1
10345|Hughes 1980|1359|1
10346|NSIDC Authalic Sphere|1360|1
10413|NAD83(CSRS)v8|1365|1
10414|NAD83(CSRS)v8|1365|1
10468|COV23-IRF|1366|1
10474|BBT2000|1367|1
10475|BBT2000|1367|1
10570|ETRF2020|1382|1
10571|ETRF2020|1382|1
10605|WGS 84 (G2296)|1383|1
10606|WGS 84 (G2296)|1383|1
10623|ECML14-IRF|1385|1
10628|WC05-IRF|1386|1
10635|Saba|1379|1
10636|Saba|1379|1
10638|BES2020 Saba|1380|1
10639|BES2020 Saba|1380|1
10670|RGM23|1389|1
10671|RGM23|1389|1
10672|RGM23 (lon-lat)|1389|1
10673|RGM23 (lon-lat)|1389|1
10689|ETRS89-FIN [EUREF-FIN]|1391|1
10690|ETRS89-FIN [EUREF-FIN]|1391|1
10724|UZGD2024|1392|1
10725|UZGD2024|1392|1
10735|Sint Eustatius|1393|1
10736|Sint Eustatius|1393|1
10738|BES2020 Sint Eustatius|1394|1
10739|BES2020 Sint Eustatius|1394|1
10758|Bonaire|1396|1
10761|Bonaire 2004|1397|1
10762|Bonaire 2004|1397|1
10790|UGRF|1401|1
10791|UGRF|1401|1
10799|LibRef21|1402|1
10800|LibRef21|1402|1
10806|NKG_ETRF14|1403|1
10807|NKG_ETRF14|1403|1
10830|Georgia Geodetic Datum|1404|1
10831|Georgia Geodetic Datum|1404|1
10849|EWR3-IRF|1405|1
10860|WSPG-IRF|1406|1
10874|ETRS89-NOR [EUREF89]|1407|1
10875|ETRS89-NOR [EUREF89]|1407|1
10891|ETRS89-DNK|1412|1
10892|ETRS89-DNK|1412|1
10898|Asse 2025|1413|1
10909|CSRN epoch 2025.0 (NAD83 2011)|1414|1
10910|CSRN epoch 2025.0 (NAD83 2011)|1414|1
10940|QazTRF-23|1417|1
10941|QazTRF-23|1417|1
10951|CSRN epoch 2025.0 (ITRF2020)|1418|1
10952|CSRN epoch 2025.0 (ITRF2020)|1418|1
10955|GR96(1996)|1420|1
10956|GR96(1996)|1420|1
10958|GR96(2021)|1419|1
10959|GR96(2021)|1419|1
10967|NATRF2022e2020|1422|1
10968|NATRF2022e2020|1422|1
10992|Xrail84|1408|1
10993|Xrail84|1408|1
11008|ETRS89-GBR [OSNet v2009]|1425|1
11009|ETRS89-GBR [OSNet v2009]|1425|1
11030|SRGI2013 epoch 2021.0|1426|1
11033|SRGI2013 epoch 2021.0|1426|1
11036|ETRS89-NLD [AGRS2010]|1427|1
11037|ETRS89-NLD [AGRS2010]|1427|1
11042|CR-SIRGAS epoch 2019.24|1428|1
11043|CR-SIRGAS epoch 2019.24|1428|1
11046|ETRS89-ALB [2008]|1429|1
11047|ETRS89-ALB [2008] |1429|1
11052|ETRS89-ALB [KRGJSH 2014]|1430|1
11053|ETRS89-ALB [KRGJSH 2014]|1430|1
11056|ETRS89-AUT [2002]|1431|1
11057|ETRS89-AUT [2002]|1431|1
11062|ETRS89-BEL [BEREF2002]|1432|1
11063|ETRS89-BEL [BEREF2002]|1432|1
11069|ETRS89-CZE [2007]|1433|1
11070|ETRS89-CZE [2007]|1433|1
11075|ETRS89-SVK [SKTRF09]|1434|1
11076|ETRS89-SVK [SKTRF09]|1434|1
11078|ETRS89-SVK [SKTRF2022]|1435|1
11079|ETRS89-SVK [SKTRF2022]|1435|1
11086|ETRS89-FRO [2008]|1436|1
11087|ETRS89-FRO [2008]|1436|1
11092|ETRS89-GRC [HTRS07]|1437|1
11093|ETRS89-GRC [HTRS07]|1437|1
11098|ETRS89-MKD [EUREF-MAK2010]|1438|1
11099|ETRS89-MKD [EUREF-MAK2010]|1438|1
11107|ETRS89-PRT [1995]|1439|1
11108|ETRS89-PRT [1995]|1439|1
11113|ETRS89-ROU [ETRF2000]|1440|1
11119|ETRS89-ROU [ETRF2000]|1440|1
11127|ETRS89-ESP [ERGNSS]|1442|1
11128|ETRS89-ESP [ERGNSS]|1442|1
11130|ETRS89-ESP [REGENTE]|1441|1
11134|ETRS89-ESP [REGENTE]|1441|1
11162|ETRS89-HUN [ETRF2000]|1444|1
11163|ETRS89-HUN [ETRF2000]|1444|1
11188|ETRS89-HRV [CROPOS]|1445|1
11189|ETRS89-HRV [CROPOS]|1445|1
11198|ETRS89-DEU [ETRS89/DREF91/2025]|1446|1
11199|ETRS89-DEU [ETRS89/DREF91/2025]|1446|1
11214|ETRS89-BEL [BEREF2011]|1447|1
11215|ETRS89-BEL [BEREF2011]|1447|1
11223|ETRS89-CHE [CHTRF95]|1449|1
11225|DrukRef23|1448|1
11226|DrukRef23|1448|1
11307|ETRS89-CHE [CHTRF95]|1449|1
11392|ETRS89-LUX [2020]|1453|1
11393|ETRS89-LUX [2020]|1453|1
11461|Dart+26-IRF|1460|1
11466|SZCTW-IRF|1461|1
11472|SIRGAS-Chile 2025|1462|1
11473|SIRGAS-Chile 2025|1462|1
11546|ETRS89-LUX [2025]|1463|1
11547|ETRS89-LUX [2025]|1463|1
20033|MWC18-IRF|1324|1
20040|SIRGAS-Chile 2021|1327|1
20041|SIRGAS-Chile 2021|1327|1
20045|MAGNA-SIRGAS 2018|1329|1
20046|MAGNA-SIRGAS 2018|1329|1
4001|Unknown datum based upon the Airy 1830 ellipsoid|6001|1
4002|Unknown datum based upon the Airy Modified 1849 ellipsoid|6002|1
4003|Unknown datum based upon the Australian National Spheroid|6003|1
4004|Unknown datum based upon the Bessel 1841 ellipsoid|6004|1
4005|Unknown datum based upon the Bessel Modified ellipsoid|6005|1
4006|Unknown datum based upon the Bessel Namibia ellipsoid|6006|1
4007|Unknown datum based upon the Clarke 1858 ellipsoid|6007|1
4008|Unknown datum based upon the Clarke 1866 ellipsoid|6008|1
4009|Unknown datum based upon the Clarke 1866 Michigan ellipsoid|6009|1
4010|Unknown datum based upon the Clarke 1880 (Benoit) ellipsoid|6010|1
4011|Unknown datum based upon the Clarke 1880 (IGN) ellipsoid|6011|1
4012|Unknown datum based upon the Clarke 1880 (RGS) ellipsoid|6012|1
4013|Unknown datum based upon the Clarke 1880 (Arc) ellipsoid|6013|1
4014|Unknown datum based upon the Clarke 1880 (SGA 1922) ellipsoid|6014|1
4015|Unknown datum based upon the Everest 1830 (1937 Adjustment) ellipsoid|6015|1
4016|Unknown datum based upon the Everest 1830 (1967 Definition) ellipsoid|6016|1
4018|Unknown datum based upon the Everest 1830 Modified ellipsoid|6018|1
4019|Unknown datum based upon the GRS 1980 ellipsoid|6019|1
4020|Unknown datum based upon the Helmert 1906 ellipsoid|6020|1
4021|Unknown datum based upon the Indonesian National Spheroid|6021|1
4022|Unknown datum based upon the International 1924 ellipsoid|6022|1
4024|Unknown datum based upon the Krassowsky 1940 ellipsoid|6024|1
4025|Unknown datum based upon the NWL 9D ellipsoid|6025|1
4027|Unknown datum based upon the Plessis 1817 ellipsoid|6027|1
4028|Unknown datum based upon the Struve 1860 ellipsoid|6028|1
4029|Unknown datum based upon the War Office ellipsoid|6029|1
4030|Unknown datum based upon the WGS 84 ellipsoid|6030|1
4031|Unknown datum based upon the GEM 10C ellipsoid|6031|1
4032|Unknown datum based upon the OSU86F ellipsoid|6032|1
4033|Unknown datum based upon the OSU91A ellipsoid|6033|1
4034|Unknown datum based upon the Clarke 1880 ellipsoid|6034|1
4035|Unknown datum based upon the Authalic Sphere|6035|1
4036|Unknown datum based upon the GRS 1967 ellipsoid|6036|1
4041|Unknown datum based upon the Average Terrestrial System 1977 ellipsoid|6041|1
4042|Unknown datum based upon the Everest (1830 Definition) ellipsoid|6042|1
4043|Unknown datum based upon the WGS 72 ellipsoid|6043|1
4044|Unknown datum based upon the Everest 1830 (1962 Definition) ellipsoid|6044|1
4045|Unknown datum based upon the Everest 1830 (1975 Definition) ellipsoid|6045|1
4047|Unspecified datum based upon the GRS 1980 Authalic Sphere|6047|1
4052|Unspecified datum based upon the Clarke 1866 Authalic Sphere|6052|1
4053|Unspecified datum based upon the International 1924 Authalic Sphere|6053|1
4054|Unspecified datum based upon the Hughes 1980 ellipsoid|6054|1
4055|Popular Visualisation CRS|6055|1
4125|Samboja|6125|1
4126|LKS94 (ETRS89)|6126|1
4140|NAD83(CSRS98)|6140|1
4172|POSGAR|6172|1
4185|Madeira 1936|6185|1
4226|Cote d'Ivoire|6226|1
4228|Douala|6228|1
4233|Gandajika 1970|6233|1
4234|Garoua|6234|1
4235|Guyane Francaise|6235|1
4260|Manoca|6260|1
4264|Mhast|6264|1
4268|NAD27 Michigan|6268|1
4280|Padang|6280|1
4287|Qornoq|6287|1
4291|SAD69|6291|1
4294|Segora|6294|1
4296|Sudan|6296|1
4317|Dealul Piscului 1970|6317|1
4327|WGS 84 (geographic 3D)|6326|1
4329|WGS 84 (3D)|6326|1
4339|Australian Antarctic (3D)|6176|1
4341|EST97 (3D)|6180|1
4343|CHTRF95 (3D)|6151|1
4345|ETRS89 (3D)|6258|1
4347|GDA94 (3D)|6283|1
4349|Hartebeesthoek94 (3D)|6148|1
4351|IRENET95 (3D)|6173|1
4353|JGD2000 (3D)|6612|1
4355|LKS94 (ETRS89) (3D)|6126|1
4357|Moznet (3D)|6130|1
4359|NAD83(CSRS) (3D)|6140|1
4361|NAD83(HARN) (3D)|6152|1
4363|NZGD2000 (3D)|6167|1
4365|POSGAR 98 (3D)|6190|1
4367|REGVEN (3D)|6189|1
4369|RGF93 (3D)|6171|1
4371|RGFG95 (3D)|6624|1
4373|RGR92 (3D)|6627|1
4375|SIRGAS (3D)|6170|1
4377|SWEREF99 (3D)|6619|1
4379|Yemen NGN96 (3D)|6163|1
4381|RGNC 1991 (3D)|6645|1
4383|RRAF 1991 (3D)|6640|1
4386|ISN93 (3D)|6659|1
4388|LKS92 (3D)|6661|1
4631|K0 1949|6631|1
4634|IGN72 Grand Terre|6634|1
4635|ST87 Ouvea|6635|1
4640|RRAF 1991|6640|1
4645|RGNC 1991|6645|1
4681|Mauritania 1999|6681|1
4685|Gandajika|6685|1
4731|Viti Levu 1916|6731|1
4808|Padang (Jakarta)|6808|1
4819|Nord Sahara 1959 (Paris)|6819|0.9
4902|NDG (Paris)|6902|0.9
4969|RGNC 1991|6645|1
4973|RRAF 1991|6640|1
6979|IGD05|1143|1
6980|IGD05|1143|1
6986|IGD05/12|1145|1
6987|IGD05/12|1145|1
7088|RGTAAF07 (lon-lat)|1113|1
8449|NAD83(FBN)|6152|1
8948|SIRGAS-Chile 2010|1243|1
8949|SIRGAS-Chile 2010|1243|1
9183|SIRGAS-Chile|1254|1
9184|SIRGAS-Chile|1254|1
10780|ITRF2020-u2023|1399|1
10781|ITRF2020-u2023|1399|1
10784|IGb20|1400|1
10785|IGb20|1400|1
`;

/** code, metres in its unit, down for depths */
export const VERTICAL: string = `
3855|1
3886|1
3900|1
4440|1
4458|1
5193|1
5195|1
5214|1
5237|1
5317|1
5336|1|down
5597|1
5600|1
5601|1
5602|1
5603|1
5604|1
5605|1
5606|1
5607|1
5608|1
5609|1
5610|1
5611|1
5612|1|down
5613|1
5614|0.3048|down
5615|1
5616|1
5617|1
5618|1
5619|1
5620|1
5621|1
5701|1
5702|0.3048006096012192
5703|1
5705|1
5706|1|down
5709|1
5710|1
5711|1
5712|1
5713|1
5714|1
5715|1|down
5716|1
5717|1
5718|1
5719|1
5720|1
5721|1
5722|1
5723|1
5724|1
5725|1
5726|1
5727|1
5728|1
5729|1
5730|1
5731|1
5732|1
5733|1
5734|1|down
5735|1
5736|1
5737|1
5738|1
5739|1|down
5740|1
5741|1
5742|1
5743|1
5744|1
5745|1
5746|1
5747|1
5748|1
5749|1
5750|1
5751|1
5752|1
5753|1
5754|0.3048007491
5755|1
5756|1
5757|1
5758|1
5759|1
5760|1
5761|1
5762|1
5763|1
5764|1
5765|1
5766|1
5767|1
5768|1
5769|1
5770|1
5771|1
5772|1
5773|1
5774|1
5775|1
5776|1
5777|1
5778|1
5779|1
5780|1
5781|1
5782|1
5783|1
5784|1
5785|1
5786|1
5787|1
5788|1
5789|1|down
5790|1
5791|1
5792|1
5793|1
5794|1
5795|1
5796|1
5797|1
5798|1
5799|1
5829|1
5831|1|down
5843|1
5861|1|down
5862|1|down
5863|1|down
5864|1|down
5865|1|down
5866|1|down
5867|1|down
5868|1
5869|1
5870|1
5871|1
5872|1
5873|1|down
5874|1
5941|1
6130|0.3048
6131|0.3048
6132|0.3048
6178|1
6179|1
6180|1
6181|1
6182|1
6183|1
6184|1
6185|1
6186|1
6187|1
6357|1|down
6358|0.3048006096012192|down
6359|0.3048006096012192|down
6360|0.3048006096012192
6638|1
6639|1
6640|1
6641|1
6642|1
6643|1
6644|1
6647|1
6693|1
6694|1
6695|1
6916|1
7446|1
7447|1
7651|1
7652|1
7699|1
7700|1
7707|1
7832|1
7837|1
7839|1
7841|1
7888|1
7889|1
7890|1
7962|1
7968|1
7976|1|down
7979|1
8050|0.3048
8051|0.3048|down
8052|0.3048006096012192
8053|0.3048006096012192|down
8089|1
8228|0.3048
8266|1
8267|1
8357|1
8358|1|down
8378|1|down
8434|1
8675|1
8690|1
8691|1
8841|1
8881|1
8897|0.3048|down
8904|1
8911|1
9130|1
9245|1
9255|1
9274|1
9279|1
9287|1|down
9288|1|down
9303|1
9335|1
9351|1
9389|1
9390|1
9392|1
9393|1
9394|1
9395|1
9396|1
9397|1
9398|1
9399|1
9400|1
9401|1
9402|1
9451|1
9458|1
9471|1
9650|1
9651|1
9663|1
9666|1
9669|1
9672|1|down
9675|1
9681|1
9721|1
9722|1
9923|1
9927|1
10150|1|down
10151|1|down
10190|1
10349|1|down
10352|1
10353|1
10354|1
10364|1|down
10370|1|down
10371|1|down
10372|1|down
10373|1|down
10374|1|down
10375|1|down
10376|1|down
10377|1|down
10378|1|down
10379|1|down
10482|1
10483|1
10484|1
10485|1
10547|1|down
10548|1|down
10549|1|down
10550|1|down
10551|1|down
10552|1|down
10565|1
10588|1
10642|1
10649|1|down
10650|1|down
10678|1|down
10740|1
10763|1
10900|1
10918|1
10919|0.3048006096012192
10989|1
10999|1
11157|1
11317|1
11338|1
11394|1
11446|1
11450|1|down
11451|1|down
11454|1|down
11455|1|down
11513|1
20000|1
20034|1
20035|1
20036|1
5704|1
`;

/** code, horizontal CRS, vertical CRS */
export const COMPOUND: string = `
3901|2393|5717
3902|5048|5717
3903|5048|3900
4097|4093|5799
4098|4094|5799
4099|4095|5799
4100|4096|5799
5318|5316|5317
5498|4269|5703
5499|4152|5703
5500|4759|5703
5554|25831|5783
5555|25832|5783
5556|25833|5783
5598|5596|5597
5628|4619|5613
5698|2154|5720
5699|2154|5721
5707|27571|5720
5708|27574|5721
5845|3006|5613
5846|3007|5613
5847|3008|5613
5848|3009|5613
5849|3010|5613
5850|3011|5613
5851|3012|5613
5852|3013|5613
5853|3014|5613
5854|3015|5613
5855|3016|5613
5856|3017|5613
5857|3018|5613
5942|4258|5941
5945|5105|5941
5946|5106|5941
5947|5107|5941
5948|5108|5941
5949|5109|5941
5950|5110|5941
5951|5111|5941
5952|5112|5941
5953|5113|5941
5954|5114|5941
5955|5115|5941
5956|5116|5941
5957|5117|5941
5958|5118|5941
5959|5119|5941
5960|5120|5941
5961|5121|5941
5962|5122|5941
5963|5123|5941
5964|5124|5941
5965|5125|5941
5966|5126|5941
5967|5127|5941
5968|5128|5941
5969|5129|5941
5970|5130|5941
5971|11021|5941
5972|11022|5941
5973|11023|5941
5974|11024|5941
5975|11025|5941
5976|11026|5941
6144|4258|5776
6145|5105|5776
6146|5106|5776
6147|5107|5776
6148|5108|5776
6149|5109|5776
6150|5110|5776
6151|5111|5776
6152|5112|5776
6153|5113|5776
6154|5114|5776
6155|5115|5776
6156|5116|5776
6157|5117|5776
6158|5118|5776
6159|5119|5776
6160|5120|5776
6161|5121|5776
6162|5122|5776
6163|5123|5776
6164|5124|5776
6165|5125|5776
6166|5126|5776
6167|5127|5776
6168|5128|5776
6169|5129|5776
6170|5130|5776
6171|11021|5776
6172|11022|5776
6173|11023|5776
6174|11024|5776
6175|11025|5776
6176|11026|5776
6190|31370|5710
6349|6318|5703
6649|4617|6647
6650|3154|6647
6651|3155|6647
6652|3156|6647
6653|3157|6647
6654|2955|6647
6655|2956|6647
6656|2957|6647
6657|3158|6647
6658|3159|6647
6659|3160|6647
6660|2958|6647
6661|2959|6647
6662|2960|6647
6663|2961|6647
6664|2962|6647
6665|3761|6647
6696|4612|6694
6697|6668|6695
6700|4301|6693
6893|3395|3855
6917|4757|6916
6927|3414|6916
7400|4807|5720
7404|4124|5718
7405|27700|5701
7406|4267|5702
7407|32037|5702
7409|4258|5730
7410|4134|5724
7411|27572|5719
7414|4301|5723
7415|28992|5709
7416|25832|5799
7417|25833|5799
7418|2196|5799
7419|2197|5799
7420|2198|5799
7421|27572|5720
7422|27573|5720
7423|4258|5621
7954|7878|7888
7955|7883|7889
7956|7887|7890
8349|4747|8266
8350|4747|8267
8360|4258|8357
8370|3812|5710
8700|2222|8228
8701|2223|8228
8702|2224|8228
8703|2251|8228
8704|2252|8228
8705|2253|8228
8706|2256|8228
8707|2265|8228
8708|2266|8228
8709|2269|8228
8710|2270|8228
8711|2273|8228
8712|3433|6360
8713|3434|6360
8714|2225|6360
8715|2226|6360
8716|2227|6360
8717|2228|6360
8718|2229|6360
8719|2230|6360
8720|2231|6360
8721|2232|6360
8722|2233|6360
8723|2234|6360
8724|2235|6360
8725|2238|6360
8726|2236|6360
8727|2237|6360
8728|2239|6360
8729|2240|6360
8730|2241|6360
8731|2242|6360
8732|2243|6360
8733|3435|6360
8734|3436|6360
8735|2965|6360
8736|2966|6360
8737|3417|6360
8738|3418|6360
8739|3419|6360
8740|3420|6360
8741|2246|6360
8742|2247|6360
8743|3451|6360
8744|3452|6360
8745|26847|6360
8746|26848|6360
8747|2248|6360
8748|2249|6360
8749|2250|6360
8750|26849|6360
8751|26850|6360
8752|26851|6360
8753|2254|6360
8754|2255|6360
8755|26852|6360
8756|3421|6360
8757|3422|6360
8758|3423|6360
8759|3437|6360
8760|3424|6360
8761|2257|6360
8762|2258|6360
8763|2259|6360
8764|2260|6360
8765|2261|6360
8766|2262|6360
8767|2263|6360
8768|2264|6360
8769|3734|6360
8770|3735|6360
8771|2267|6360
8772|2268|6360
8773|2271|6360
8774|2272|6360
8775|3438|6360
8776|4457|6360
8777|3455|6360
8778|2274|6360
8779|2275|6360
8780|2276|6360
8781|2277|6360
8782|2278|6360
8783|2279|6360
8784|3560|6360
8785|3566|6360
8786|3567|6360
8787|5646|6360
8788|2283|6360
8789|2284|6360
8790|2285|6360
8791|2286|6360
8792|26853|6360
8793|26854|6360
8794|2287|6360
8795|2288|6360
8796|2289|6360
8797|3736|6360
8798|3737|6360
8799|3738|6360
8800|3739|6360
8801|26929|5703
8802|26930|5703
8803|26931|5703
8804|26932|5703
8805|26933|5703
8806|26934|5703
8807|26935|5703
8808|26936|5703
8809|26937|5703
8810|26938|5703
8811|26939|5703
8812|26940|5703
8813|26996|5703
8814|26997|5703
8815|26998|5703
8912|8908|8911
9286|4258|5709
9289|4258|9287
9290|4258|9288
9306|9300|9303
9368|9367|5701
9374|9373|5701
9388|9387|5701
9422|4258|9389
9423|4258|9390
9424|4258|5701
9425|4258|7707
9426|4258|5740
9427|4258|5742
9428|4258|5746
9429|4258|5750
9430|4258|5749
9449|4258|5731
9450|4258|5732
9452|4258|9451
9457|9456|5701
9462|7844|9458
9463|7844|5711
9464|4283|5711
9500|4258|9274
9501|4312|9274
9502|6135|6132
9503|6135|6130
9504|6135|6131
9505|4258|5782
9506|4258|9402
9507|4258|9394
9508|4258|9392
9509|4258|9393
9510|4081|9401
9511|4081|9396
9512|4081|9397
9513|4081|9399
9514|4081|9400
9515|4081|9395
9516|4081|9398
9517|7886|7890
9518|4326|3855
9519|5593|5597
9520|9333|9335
9521|5340|9255
9522|6318|6641
9523|6318|6642
9524|6325|6644
9525|6325|6640
9526|6322|6643
9527|4167|4440
9528|4167|7839
9529|9470|9471
9530|4624|5755
9531|5489|5757
9532|5489|5616
9533|5489|5617
9534|5489|5619
9535|5489|5620
9536|5489|9130
9537|5489|5756
9538|9777|5720
9539|9777|5721
9540|4749|9351
9541|4463|5792
9542|4558|9130
9543|8998|9279
9544|8252|9245
9656|9702|9650
9657|9702|9651
9705|4326|5714
9707|4326|5773
9711|9709|6647
9714|9713|6647
9715|3159|9245
9723|4258|5214
9724|4258|9721
9725|4258|9722
9742|9741|5701
9762|9761|5701
9767|9766|5701
9785|9782|5720
9870|9869|5701
9881|9880|5701
9883|4258|9672
9897|2169|5774
9907|4258|5710
9920|27700|9451
9922|2157|9451
9924|4258|7837
9928|5682|9923
9929|5683|9923
9930|5684|9923
9931|5685|9923
9932|5682|9927
9933|5683|9927
9934|5684|9927
9935|5685|9927
9944|9943|5701
9948|4659|8089
9949|5324|8089
9950|8086|8089
9951|3057|8089
9952|5325|8089
9953|8088|8089
9968|9967|5701
9973|9972|5701
9978|9977|5701
10156|4258|10150
10157|4258|10151
10162|6669|6695
10163|6670|6695
10164|6671|6695
10165|6672|6695
10166|6673|6695
10167|6674|6695
10168|6675|6695
10169|6676|6695
10170|6677|6695
10171|6678|6695
10172|6679|6695
10173|6680|6695
10174|6681|6695
10184|10183|5701
10189|10188|5701
10195|10194|5701
10200|10199|5701
10208|10207|5701
10213|10212|5701
10218|10217|5701
10223|10222|5701
10228|10227|5701
10236|10235|5701
10241|10240|5701
10245|4765|8690
10246|3794|8690
10276|10275|5701
10281|10280|5701
10293|10284|7837
10318|10312|9351
10355|4258|10352
10356|4258|10353
10357|4258|10354
10365|4737|5193
10472|10471|5701
10486|4258|10483
10487|4258|10484
10488|4258|10485
10497|9793|5720
10498|9793|5721
10499|9794|5720
10500|9794|5721
10507|9782|5721
10545|4258|5780
10553|4258|10547
10554|4258|10548
10555|4258|10549
10556|4258|10550
10627|10626|5701
10633|5490|5756
10643|10636|10642
10644|10639|10642
10645|10641|10642
10651|4747|10649
10652|4747|10650
10659|9067|5787
10660|23700|5787
10679|4258|10678
10686|4765|5779
10687|3794|5779
10691|10690|5717
10692|10690|3900
10741|10736|10740
10742|10739|10740
10746|10744|10740
10747|10745|10740
10764|10759|10763
10765|10762|10763
10774|3067|3900
10826|4661|7700
10839|10305|7700
10852|10851|5701
10864|10863|5701
10865|6311|7446
10904|10898|10900
10906|10899|10900
10920|10910|10918
10997|11009|10989
11000|10875|10999
11006|10995|10989
11120|11087|5317
11158|10671|11157
11169|3873|3900
11170|3874|3900
11171|3128|3900
11172|3876|3900
11173|3130|3900
11174|3878|3900
11175|3879|3900
11176|3880|3900
11177|3881|3900
11178|3882|3900
11179|3883|3900
11180|3884|3900
11181|3885|3900
11274|11033|20036
11311|11070|8357
11312|11076|8357
11314|11076|5621
11318|6668|11317
11319|6669|11317
11320|6670|11317
11321|6671|11317
11322|6672|11317
11323|6673|11317
11324|6674|11317
11325|6675|11317
11326|6676|11317
11327|6677|11317
11328|6678|11317
11329|6679|11317
11330|6680|11317
11333|6681|11317
11336|6682|11317
11383|11226|11338
11385|6365|5703
11399|10875|11394
11400|11021|11394
11403|11022|11394
11404|11023|11394
11405|11024|11394
11406|11025|11394
11407|11026|11394
11408|5108|11394
11409|5109|11394
11410|5110|11394
11411|5111|11394
11412|5112|11394
11413|5113|11394
11414|5114|11394
11415|5115|11394
11416|5116|11394
11417|5117|11394
11418|5118|11394
11419|5119|11394
11420|5120|11394
11421|5121|11394
11422|5122|11394
11423|5123|11394
11424|5124|11394
11425|5125|11394
11426|5126|11394
11427|5127|11394
11428|5128|11394
11429|5129|11394
11430|5130|11394
11434|6683|11317
11435|5105|11394
11436|5106|11394
11437|5107|11394
11442|6684|11317
11443|6685|11317
11444|6686|11317
11445|6687|11317
11447|8900|11446
11452|4747|11450
11453|4747|11451
11460|2193|7839
11465|11464|5731
11470|11469|5701
11484|11037|5709
11499|11009|5750
11500|11057|9274
11511|11009|5742
11512|11215|5710
11533|11163|5787
11558|10875|5941
11560|10875|5776
11563|10875|20000
11565|10875|9672
11579|11108|5780
11584|11134|10353
11585|11134|5782
11586|11134|9402
11587|11134|10352
11588|11134|9394
11589|11134|9392
11590|11134|10354
11591|11134|9393
11819|11009|5701
11820|11009|5740
11821|11009|5749
11822|11009|5746
11895|20046|11513
12209|10674|11157
12215|11037|9287
12216|11037|9288
12229|4173|5731
12230|4173|5732
12245|6706|5214
12248|6706|9722
12293|11219|5710
20001|4258|20000
20003|20002|5701
20037|8246|20034
20038|8240|20035
20043|9470|20036
5832|5682|5783
5833|5683|5783
5834|5684|5783
5835|5685|5783
6871|3857|3855
7401|27582|5719
7402|27582|5720
7403|27583|5720
7408|4289|5709
7412|27572|5719
7413|27573|5719
`;
