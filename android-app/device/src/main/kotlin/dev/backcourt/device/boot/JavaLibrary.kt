package dev.backcourt.device.boot

import android.content.type.DefaultMimeMapFactory
import android.util.Log
import com.android.okhttp.internal.tls.OkHostnameVerifier
import dev.backcourt.device.crypto.AndroidProviders
import dev.backcourt.device.net.WebUrls
import dev.backcourt.device.system.Logcat
import libcore.content.type.MimeMap
import java.net.URL
import javax.net.ssl.HttpsURLConnection

/** Sets the JDK's library up as Android's zygote does its own. */
internal object JavaLibrary {
    fun behaveLikeAndroid() {
        URL.setURLStreamHandlerFactory(WebUrls::handlerFor)
        HttpsURLConnection.setDefaultHostnameVerifier(OkHostnameVerifier.INSTANCE)
        System.setProperty("http.agent", DeviceIdentity.userAgent)
        AndroidProviders.putBehindTheJdks()
        MimeMap.setDefaultSupplier { DefaultMimeMapFactory.create() }
        System.setOut(Logcat.printStream(Log.INFO, "System.out"))
        System.setErr(Logcat.printStream(Log.WARN, "System.err"))
    }
}
