package dev.backcourt.device.system

import android.app.ActivityThread
import android.app.ContentProviderHolder
import android.content.ContentProvider
import android.content.ContentUris
import android.content.ContentValues
import android.content.pm.ApplicationInfo
import android.content.pm.PackageInfo
import android.content.pm.ProviderInfo
import android.content.pm.Signature
import android.database.Cursor
import android.database.MatrixCursor
import android.net.Uri
import android.os.ParcelFileDescriptor
import android.util.Log
import dev.backcourt.device.Folders
import java.security.cert.CertificateFactory
import kotlin.math.abs

/**
 * Stands in for the font provider of Google Play services. Apps count on it: AndroidX's `getFont` throws if a
 * downloadable font cannot be had.
 */
internal object Fonts {
    private const val PACKAGE = "com.google.android.gms"
    private const val AUTHORITY = "com.google.android.gms.fonts"

    private val checkingProvider = ThreadLocal.withInitial { false }

    /** The public certificate that a font request names, and that AndroidX compares with the provider's. */
    private val signature by lazy {
        javaClass.getResourceAsStream("/google-fonts-provider.pem").use {
            Signature(CertificateFactory.getInstance("X.509").generateCertificate(it).encoded)
        }
    }

    fun resolve(authority: String): ProviderInfo? = providerInfo(authority)?.also { checkingProvider.set(true) }

    /**
     * The provider's package shows only to the check of its signature, which follows [resolve] on the same thread.
     * Anyone else would take it for Google Play services, which are not there.
     */
    @Suppress("DEPRECATION")
    fun packageInfo(name: String?): PackageInfo? {
        if (name != PACKAGE || !checkingProvider.get()) return null
        checkingProvider.remove()
        return PackageInfo().apply {
            packageName = PACKAGE
            signatures = arrayOf(signature)
        }
    }

    fun connect(authority: String?): ContentProviderHolder? = providerInfo(authority)?.let { info ->
        val fonts = RobotoProvider().apply { attachInfo(ActivityThread.currentApplication(), info) }
        ContentProviderHolder(info).apply {
            provider = fonts.iContentProvider
            noReleaseNeeded = true
        }
    }

    private fun providerInfo(wanted: String?) = ProviderInfo().takeIf { wanted == AUTHORITY }?.apply {
        authority = AUTHORITY
        packageName = PACKAGE
        name = RobotoProvider::class.java.name
        exported = true
        applicationInfo = ApplicationInfo().also { it.packageName = PACKAGE }
    }
}

/** Answers a query for any family with Roboto, in the nearest weight. */
private class RobotoProvider : ContentProvider() {
    private class Face(val weight: Int, val italic: Boolean, val name: String)

    private val faces = mapOf(100 to "Thin", 300 to "Light", 400 to "", 500 to "Medium", 700 to "Bold", 900 to "Black")
        .flatMap { (weight, name) ->
            listOf(Face(weight, false, name.ifEmpty { "Regular" }), Face(weight, true, "${name}Italic"))
        }

    override fun onCreate() = true

    /** The query is a family's name, or has the form `name=Lato&weight=700&italic=1`. */
    override fun query(
        uri: Uri,
        columns: Array<String>?,
        selection: String?,
        arguments: Array<String>?,
        order: String?,
    ): Cursor {
        val query = arguments?.firstOrNull().orEmpty()
        val rows = MatrixCursor(arrayOf("_id", "font_weight", "font_italic"))
        // EmojiCompat needs a table that Roboto lacks. Told that there is no font, it leaves emoji to the system's.
        if (query.contains("emoji", ignoreCase = true)) return rows
        val wanted = query.split('&').associate { it.substringBefore('=') to it.substringAfter('=').toFloatOrNull() }
        val italic = (wanted["italic"] ?: 0f) >= 0.5f
        val face = faces.filter { it.italic == italic }.minBy { abs(it.weight - (wanted["weight"] ?: 400f)) }
        Log.i("EmbeddedDevice", "Roboto stands in for the downloadable font \"$query\".")
        return rows.apply { addRow(listOf(faces.indexOf(face), face.weight, if (italic) 1 else 0)) }
    }

    override fun openFile(uri: Uri, mode: String): ParcelFileDescriptor {
        val file = Folders.runtime.resolve("fonts/Roboto-${faces[ContentUris.parseId(uri).toInt()].name}.ttf")
        return ParcelFileDescriptor.open(file, ParcelFileDescriptor.MODE_READ_ONLY)
    }

    override fun getType(uri: Uri) = "font/ttf"

    override fun insert(uri: Uri, values: ContentValues?) = readOnly()

    override fun update(uri: Uri, values: ContentValues?, selection: String?, arguments: Array<String>?) = readOnly()

    override fun delete(uri: Uri, selection: String?, arguments: Array<String>?) = readOnly()

    private fun readOnly(): Nothing = throw UnsupportedOperationException("Fonts can only be read.")
}
