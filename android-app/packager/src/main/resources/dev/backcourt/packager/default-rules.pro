# What Gradle's Android plugin gives every release build, as far as it matters here. Nothing is kept for the tests' sake.
-allowaccessmodification
-repackageclasses
-keepattributes RuntimeVisible*Annotations, AnnotationDefault, Signature, InnerClasses, EnclosingMethod
-keepclassmembers enum * {
  public static **[] values();
  public static ** valueOf(java.lang.String);
}
-keepclassmembers class * implements android.os.Parcelable {
  public static final ** CREATOR;
}
