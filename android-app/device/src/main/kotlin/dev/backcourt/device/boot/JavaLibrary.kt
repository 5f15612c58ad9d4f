package dev.backcourt.device.boot

import android.content.type.DefaultMimeMapFactory
import android.util.Log
import com.android.okhttp.HttpHandler
import com.android.okhttp.HttpsHandler
import com.android.okhttp.internal.tls.OkHostnameVerifier
import dev.backcourt.device.system.Logcat
import libcore.content.type.MimeMap
import java.net.URL
import java.security.Security
import javax.net.ssl.HttpsURLConnection

/** Sets the JDK's library up as Android's zygote does its own. */
internal object JavaLibrary {
    fun behaveLikeAndroid() {
        // The JDK's HTTP client differs from Android's on 401, PATCH, gzip and resending.
        URL.setURLStreamHandlerFactory { scheme ->
            when (scheme) {
                "http" -> HttpHandler()
                "https" -> HttpsHandler()
                else -> null
            }
        }
        HttpsURLConnection.setDefaultHostnameVerifier(OkHostnameVerifier.INSTANCE)
        System.setProperty("http.agent", "Dalvik/2.1.0 (Linux; U; Android 15; Backcourt)")
        Security.addProvider(AndroidCrypto())
        MimeMap.setDefaultSupplier { DefaultMimeMapFactory.create() }
        System.setOut(Logcat.printStream(Log.INFO, "System.out"))
        System.setErr(Logcat.printStream(Log.WARN, "System.err"))
    }
}
