# Tink names annotations that it does not ship.
-dontwarn com.google.errorprone.annotations.**
-dontwarn javax.annotation.**
