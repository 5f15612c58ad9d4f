package dev.backcourt.device.boot

import android.view.KeyEvent
import dev.backcourt.device.system.Device
import dev.backcourt.device.system.IntentCommand
import dev.backcourt.device.ui.Elements
import dev.backcourt.device.ui.Fields
import dev.backcourt.device.ui.Gestures
import dev.backcourt.device.ui.Keyboard
import java.io.File
import java.net.URI
import java.nio.file.FileSystems
import java.nio.file.Files
import kotlin.io.path.name

/** The JDK's packages that an https request needs. There is no server here to make one to. */
private val tlsPackages = listOf("ssl", "ec", "x509", "validator", "util", "util/math/intpoly", "provider/certpath")
    .map { "sun/security/$it" } + "com/sun/crypto/provider"

/** Does what a test does with the app in [apk], so that the JVM can list the classes that are worth archiving. */
internal fun runForTraining(apk: File, port: Int) {
    val app = Device.install(apk)
    IntentCommand(listOf(app.packageName)).startActivity()
    URI("http://127.0.0.1:$port/status").toURL().readText()
    for (button in Elements.find("xpath", "//*[@clickable='true']", null)) {
        Gestures.tap(Gestures.centreOf(button.bounds))
        Elements.find("-android uiautomator", "new UiSelector().className(\"android.widget.EditText\")", null)
            .firstOrNull()?.let { Fields.setValue(it, "text", replace = true) }
        Keyboard.press(KeyEvent.KEYCODE_BACK)
        IntentCommand(listOf(app.packageName)).startActivity()
    }
    Device.clearData(app.packageName)
    javax.net.ssl.SSLContext.getDefault().createSSLEngine().apply { useClientMode = true }.beginHandshake()
    val jdk = FileSystems.getFileSystem(URI("jrt:/"))
    for (folder in tlsPackages.filter { Files.exists(jdk.getPath("/modules/java.base/$it")) }) {
        for (file in Files.list(jdk.getPath("/modules/java.base/$folder")).use { it.toList() }) {
            val name = "${folder.replace('/', '.')}.${file.name.removeSuffix(".class")}"
            runCatching { Class.forName(name, false, null) }
        }
    }
}
