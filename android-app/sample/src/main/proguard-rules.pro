# For the release build in test-apps/sample-r8. Nothing of Volley is kept.
-dontwarn androidx.annotation.**

# Gson fills the models by their fields' names.
-keep class !**.Api, !**.Api$*, !**.Publisher*, dev.backcourt.sample.api.* { <init>(...); <fields>; }
-keep class dev.backcourt.sample.auth.Session, dev.backcourt.sample.auth.**Tokens { <init>(...); <fields>; }
