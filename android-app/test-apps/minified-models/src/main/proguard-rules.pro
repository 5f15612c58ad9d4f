# Each model gets the treatment that its name says.
-keep class **.Models$Kept, **.Models$Envelope, **.Models$Point { *; }
-keep,allowobfuscation class **.Models$Renamed, **.Models$Annotated, **.Models$Adapted { <init>(); <fields>; }
-keep,allowobfuscation class **.Models$Emptied { <init>(); }
# As Retrofit's own rules keep a result's class from 2.10 on.
-keep,allowoptimization,allowshrinking,allowobfuscation class **.Models$Abstracted
-keep,allowobfuscation interface **.Api
-keep,allowobfuscation @interface com.google.gson.annotations.SerializedName { *; }
-dontwarn **
