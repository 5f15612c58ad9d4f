package dev.backcourt.sample.net

import com.android.volley.toolbox.ByteArrayPool
import com.android.volley.toolbox.PoolingByteArrayOutputStream
import java.io.InputStream
import java.net.URLEncoder
import java.util.UUID

/** What a request sends. It is held whole, because Volley asks for it again on a retry. */
class Body(val contentType: String, val bytes: ByteArray) {
    companion object {
        private const val CHUNK_BYTES = 4096

        fun json(value: Any) = Body("application/json; charset=utf-8", gson.toJson(value).toByteArray())

        fun form(fields: Map<String, String>): Body {
            val pairs = fields.map { (name, value) -> "$name=${URLEncoder.encode(value, "UTF-8")}" }
            return Body("application/x-www-form-urlencoded", pairs.joinToString("&").toByteArray())
        }

        /** One file as `multipart/form-data`. The scratch buffers are borrowed from [pool], and all go back to it. */
        fun file(field: String, fileName: String, type: String, content: InputStream, pool: ByteArrayPool): Body {
            val boundary = UUID.randomUUID()
            val head = "--$boundary\r\n" +
                "Content-Disposition: form-data; name=\"$field\"; filename=\"$fileName\"\r\n" +
                "Content-Type: $type\r\n\r\n"
            val chunk = pool.getBuf(CHUNK_BYTES)
            try {
                PoolingByteArrayOutputStream(pool, head.length + content.available()).use { out ->
                    out.write(head.toByteArray())
                    generateSequence { content.read(chunk).takeIf { it >= 0 } }.forEach { out.write(chunk, 0, it) }
                    out.write("\r\n--$boundary--\r\n".toByteArray())
                    return Body("multipart/form-data; boundary=$boundary", out.toByteArray())
                }
            } finally {
                pool.returnBuf(chunk)
            }
        }
    }
}
