# Volley names these, and does not bring them.
-dontwarn androidx.annotation.**
