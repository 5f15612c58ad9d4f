package dev.backcourt.setup

import dev.backcourt.device.SetupFailure
import org.apache.maven.settings.Settings
import org.apache.maven.settings.building.DefaultSettingsBuilderFactory
import org.apache.maven.settings.building.DefaultSettingsBuildingRequest
import org.apache.maven.settings.building.SettingsBuildingException
import org.eclipse.aether.repository.Proxy
import org.eclipse.aether.repository.RemoteRepository
import org.eclipse.aether.util.repository.AuthenticationBuilder
import org.eclipse.aether.util.repository.DefaultMirrorSelector
import org.eclipse.aether.util.repository.DefaultProxySelector
import java.io.File
import java.net.URI

/** Where this user's Maven would look for a file, by `~/.m2/settings.xml` and the environment. */
internal class MavenSettings {
    private val folder = File(System.getProperty("user.home"), ".m2")
    private val file = folder.resolve("settings.xml")
    private val settings: Settings = try {
        val request = DefaultSettingsBuildingRequest().setUserSettingsFile(file)
        request.systemProperties = System.getProperties()
        DefaultSettingsBuilderFactory().newInstance().build(request).effectiveSettings
    } catch (failure: SettingsBuildingException) {
        val problem = failure.problems.last().message.lines().first()
        throw SetupFailure("$file is not valid ($problem). Mend it and run again.")
    }

    val localRepository = settings.localRepository?.ifBlank { null }?.let(::File) ?: folder.resolve("repository")

    /** With its login and its proxy. */
    fun remoteRepository(): RemoteRepository {
        val chosen = variable("BACKCOURT_MAVEN_REPOSITORY")?.let { repository("backcourt", it) } ?: centralOrMirror()
        val address = httpUri(chosen.url)
        val server = settings.getServer(chosen.id)
        return RemoteRepository.Builder(chosen)
            .setUrl(chosen.url.replace("${address.rawUserInfo}@", ""))
            .setAuthentication(loginIn(address) ?: login(server?.username, server?.password))
            .setProxy(mavenProxy(chosen) ?: environmentProxy(chosen))
            .build()
    }

    private fun centralOrMirror(): RemoteRepository {
        val central = repository("central", "https://repo1.maven.org/maven2")
        val selector = DefaultMirrorSelector()
        for (mirror in settings.mirrors) {
            selector.add(mirror.id, mirror.url, mirror.layout, false, false, mirror.mirrorOf, mirror.mirrorOfLayouts)
        }
        return selector.getMirror(central) ?: central
    }

    private fun mavenProxy(repository: RemoteRepository): Proxy? {
        val selector = DefaultProxySelector()
        for (proxy in settings.proxies.filter { it.isActive }) {
            val login = login(proxy.username, proxy.password)
            selector.add(Proxy(proxy.protocol, proxy.host, proxy.port, login), proxy.nonProxyHosts?.replace(',', '|'))
        }
        return selector.getProxy(repository)
    }

    private fun environmentProxy(repository: RemoteRepository): Proxy? {
        val text = variable("${repository.protocol}_proxy") ?: return null
        val address = httpUri(if ("://" in text) text else "http://$text")
        val proxy = Proxy(repository.protocol, address.host, address.port.takeIf { it > 0 } ?: 80, loginIn(address))
        val exempt = variable("no_proxy").orEmpty().split(',').map { it.trim(' ', '.') }
        return DefaultProxySelector().add(proxy, exempt.joinToString("|") { "$it|*.$it" }).getProxy(repository)
    }

    private fun repository(id: String, url: String) = RemoteRepository.Builder(id, "default", url).build()

    private fun variable(name: String) = (System.getenv(name) ?: System.getenv(name.uppercase()))?.ifBlank { null }

    private fun httpUri(text: String): URI {
        val uri = runCatching { URI(text) }.getOrNull()
        if (uri?.host != null) return uri
        val places = "$file, HTTPS_PROXY and BACKCOURT_MAVEN_REPOSITORY"
        throw SetupFailure("The Maven repository or proxy is not an http(s) URL. Check $places.")
    }

    private fun loginIn(address: URI) = address.userInfo?.run { login(substringBefore(':'), substringAfter(':', "")) }

    private fun login(user: String?, password: String?) =
        AuthenticationBuilder().addUsername(user).addPassword(password).build()
}
