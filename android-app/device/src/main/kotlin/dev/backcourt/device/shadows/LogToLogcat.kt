package dev.backcourt.device.shadows

import android.os.SystemProperties
import android.util.Log
import dev.backcourt.device.system.Logcat
import org.robolectric.annotation.Implementation
import org.robolectric.annotation.Implements

@Implements(Log::class)
@Suppress("ktlint:standard:function-naming")
class LogToLogcat {
    companion object {
        @JvmStatic @Implementation
        fun println_native(buffer: Int, priority: Int, tag: String?, message: String?): Int {
            Logcat.write(priority, tag.orEmpty(), message ?: throw NullPointerException("println needs a message"))
            return message.length
        }

        @JvmStatic @Implementation
        fun logger_entry_max_payload_native(): Int = Logcat.MAX_ENTRY_BYTES

        @JvmStatic @Implementation
        fun isLoggable(tag: String?, priority: Int): Boolean {
            val letter = SystemProperties.get("log.tag.$tag").firstOrNull()?.uppercaseChar() ?: 'I'
            return priority >= Logcat.PRIORITY_LETTERS.indexOf(letter)
        }
    }
}
