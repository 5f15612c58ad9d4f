# On Android these are the platform's org.apache.http.legacy.
-dontwarn org.apache.http.**, android.net.http.AndroidHttpClient
