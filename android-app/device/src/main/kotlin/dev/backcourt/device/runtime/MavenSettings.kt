package dev.backcourt.device.runtime

import org.robolectric.MavenRoboSettings
import org.w3c.dom.Element
import org.xml.sax.SAXException
import org.xml.sax.helpers.DefaultHandler
import java.io.File
import java.net.InetSocketAddress
import java.net.PasswordAuthentication
import java.net.Proxy
import java.net.URI
import javax.xml.parsers.DocumentBuilderFactory

/** Where this user's Maven would look for a file: the local repository, the mirror and the proxy of `~/.m2/settings.xml`. */
internal class MavenSettings(private val environment: Map<String, String>) {
    private val home = System.getProperty("user.home")
    private val file = File(home, ".m2/settings.xml")
    private val settings: Element? = file.takeIf(File::isFile)?.let {
        try {
            DocumentBuilderFactory.newInstance().newDocumentBuilder()
                .apply { setErrorHandler(DefaultHandler()) }.parse(it).documentElement
        } catch (failure: SAXException) {
            throw SetupFailure("$file is not valid XML (${failure.message}). Mend it and run again.")
        }
    }
    private val override = environment["BACKCOURT_MAVEN_REPOSITORY"]?.ifBlank { null }
    private val mirror = all("mirror").takeIf { override == null }.orEmpty().find { mirror ->
        val mirrored = mirror.value("mirrorOf").orEmpty().split(',').map(String::trim)
        "!central" !in mirrored && mirrored.any { it in setOf("central", "*", "external:*") }
    }

    val localRepository = File(settings?.value("localRepository") ?: "$home/.m2/repository")

    @Suppress("DEPRECATION")
    val repository: URI =
        uri((override ?: mirror?.value("url") ?: MavenRoboSettings.getMavenRepositoryUrl()).trimEnd('/') + "/")

    val repositoryLogin: PasswordAuthentication? =
        loginIn(repository) ?: all("server").find { mirror != null && it.value("id") == mirror.value("id") }?.login()

    private val mavenProxy = all("proxy").find {
        it.value("active") != "false" && it.value("nonProxyHosts").orEmpty().split('|', ',').none(::coversRepository)
    }
    private val environmentProxy = variable("${repository.scheme}_proxy")
        ?.takeIf {
            variable("no_proxy").orEmpty().split(',').none {
                coversRepository(it) ||
                    coversRepository("*.${it.trim(' ', '.')}")
            }
        }
        ?.let { uri(if ("://" in it) it else "http://$it") }

    /** Null leaves the choice to the JVM's own proxy properties. */
    val proxy: Proxy? = when {
        mavenProxy != null -> httpProxy(
            mavenProxy.value("host").orEmpty(),
            mavenProxy.value("port")?.toIntOrNull() ?: 8080,
        )

        environmentProxy != null -> httpProxy(environmentProxy.host, environmentProxy.port.takeIf { it > 0 } ?: 80)

        else -> null
    }

    val proxyLogin: PasswordAuthentication? = if (mavenProxy !=
        null
    ) {
        mavenProxy.login()
    } else {
        environmentProxy?.let(::loginIn)
    }

    private fun httpProxy(host: String, port: Int) =
        Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved(host, port))

    private fun coversRepository(pattern: String) =
        Regex(pattern.trim().split('*').joinToString(".*", transform = Regex::escape)).matches(repository.host)

    private fun variable(name: String) = (environment[name] ?: environment[name.uppercase()])?.ifBlank { null }

    private fun uri(text: String): URI = runCatching { URI(text) }.getOrNull()?.takeIf { it.host != null }
        ?: throw SetupFailure(
            "The Maven repository or proxy is not an http(s) URL. Check $file, HTTPS_PROXY and BACKCOURT_MAVEN_REPOSITORY.",
        )

    private fun loginIn(address: URI) = address.userInfo?.let {
        PasswordAuthentication(it.substringBefore(':'), it.substringAfter(':', "").toCharArray())
    }

    private fun Element.login() = value("username")?.let {
        PasswordAuthentication(it, value("password").orEmpty().toCharArray())
    }

    private fun all(tag: String): List<Element> =
        settings?.getElementsByTagName(tag)?.run { List(length) { item(it) as Element } }.orEmpty()

    private fun Element.value(tag: String): String? = getElementsByTagName(tag).item(0)?.textContent?.trim()
        ?.replace("\${user.home}", home)
        ?.replace(Regex("\\$\\{env\\.(\\w+)}")) { environment[it.groupValues[1]].orEmpty() }
        ?.ifEmpty { null }
}
