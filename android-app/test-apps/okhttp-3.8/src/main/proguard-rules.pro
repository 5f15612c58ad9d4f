# These versions ship no rules, so an app has to bring what later ones ship.
-keep,allowobfuscation,allowshrinking interface retrofit2.Call
-keep,allowobfuscation @interface retrofit2.http.*
-keep,allowobfuscation interface * { @retrofit2.http.* <methods>; }
-dontwarn javax.annotation.**
-dontwarn org.codehaus.mojo.animal_sniffer.*
