# Retrofit ships this rule from 2.10. Before that, an app on R8's full mode has to add it.
-keep,allowobfuscation,allowshrinking interface retrofit2.Call

# Retrofit's support for suspend functions, in an app with no Kotlin.
-dontwarn kotlin.**
-dontwarn kotlinx.**
