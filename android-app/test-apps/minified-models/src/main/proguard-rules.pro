# Each model gets the treatment that its name says.
-keep class **.Models$Kept, **.Models$Envelope, **.Models$Point { *; }
-keep,allowobfuscation class **.Models$Renamed, **.Models$Annotated, **.Models$Adapted { <init>(); <fields>; }
-keep,allowobfuscation class **.Models$Emptied { <init>(); }
-keep,allowobfuscation interface **.Api
-keep,allowobfuscation @interface com.google.gson.annotations.SerializedName { *; }
-dontwarn **
