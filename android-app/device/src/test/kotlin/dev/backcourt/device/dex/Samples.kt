package dev.backcourt.device.dex

/** Code to run both as it was compiled and by way of dex. Each method takes two numbers, and uses no other class of ours. */
@Suppress("unused")
object Samples {
    private var counter = 0L

    @JvmStatic fun ints(x: Long, y: Long): Any {
        val a = x.toInt()
        val b = y.toInt()
        return listOf(
            a + b, a - b, a * b, a and b, a or b, a xor b, a shl b, a shr b, a ushr b, -a, a.inv(), a / b,
            a % b,
        )
    }

    @JvmStatic fun literals(x: Long, y: Long): Any {
        val a = x.toInt()
        val small = listOf(a + 3, 3 - a, a * 3, a / 3, a % 3, a and 5, a or 5, a xor 5, a shl 3, a shr 3, a ushr 3)
        return small + listOf(a + 999, 999 - a, a * 999, a / 999, a % 999, a and 999, a or 999, a xor 999, y + 70_000)
    }

    @JvmStatic fun longs(a: Long, b: Long): Any {
        val by = b.toInt()
        return listOf(
            a + b, a - b, a * b, a and b, a or b, a xor b, a shl by, a shr by, a ushr by, -a, a.inv(), a / b,
            a % b,
        )
    }

    @JvmStatic fun floats(x: Long, y: Long): Any {
        val a = x / 4f / y
        val b = y.toFloat()
        return listOf(a + b, a - b, a * b, a % b, -a, a > b, a < b, a <= b, a >= b, a == b) +
            listOf(a * 1.5f, a.toInt(), a.toLong())
    }

    @JvmStatic fun doubles(x: Long, y: Long): Any {
        val a = x / 4.0 / y
        val b = y.toDouble()
        return listOf(a + b, a - b, a * b, a % b, -a, a > b, a < b, a <= b, a >= b, a == b) +
            listOf(a * 1.5, a.toInt(), a.toLong())
    }

    @JvmStatic fun conversions(x: Long, y: Long): Any {
        val a = x.toInt()
        return listOf(
            a.toByte(),
            a.toChar(),
            a.toShort(),
            a.toLong(),
            a.toFloat().toDouble(),
            (a.toDouble() / y).toFloat(),
        )
    }

    @JvmStatic fun tests(x: Long, y: Long): Any {
        val a = x.toInt()
        val b = y.toInt()
        val one = if (a > 0) "one" else null
        val other = if (b > 0) "one" else null
        val withZero = listOf(a < 0, a <= 0, a > 0, a >= 0, a == 0, a != 0, one == null, one != null)
        return withZero + listOf(a < b, a <= b, a > b, a >= b, a == b, a != b, x < y, one === other, one !== other)
    }

    @JvmStatic fun switches(x: Long, y: Long): Any {
        val packed = when (x.toInt()) {
            -1 -> "a"
            0 -> "b"
            1, 2 -> "c"
            else -> "d"
        }
        return packed + when (y.toInt()) {
            Int.MIN_VALUE -> "e"
            1 -> "f"
            1000 -> "g"
            else -> "h"
        }
    }

    @JvmStatic fun tables(x: Long, y: Long): Any = listOf(
        booleanArrayOf(true, false, true, true, false).toList(),
        byteArrayOf(-128, 0, 1, 2, 127).toList(),
        charArrayOf('a', '\u0000', '\uffff', '\ud800', 'z').toList(),
        shortArrayOf(-32768, 0, 1, 2, 32767).toList(),
        intArrayOf(Int.MIN_VALUE, 0, 1, 2, 3, 4, 5, 70_000).toList(),
        longArrayOf(Long.MIN_VALUE, 0, 1, 2, 1L shl 40).toList(),
        floatArrayOf(-0f, 1.5f, Float.NaN, 2f, 3f, 4f).toList(),
        doubleArrayOf(-0.0, 1.5, Double.NaN, 2.0, 3.0).toList(),
        intArrayOf(x.toInt(), y.toInt()).toList(),
        arrayOf("$x", null, "$y").toList(),
    )

    @JvmStatic fun elements(x: Long, y: Long): Any {
        val at = (y and 3).toInt()
        val floats = Array(2) { FloatArray(3) }
        val doubles = if (x > 0) DoubleArray(3) { it + 0.5 } else null
        floats[0][at] = x.toFloat()
        floats[1][0] = floats[0][at]
        floats[1][1] = 2f
        doubles?.set(0, doubles[at])
        val bytes = ByteArray(3).also { it[at] = x.toByte() }
        val chars = CharArray(3).also { it[at] = x.toInt().toChar() }
        val shorts = ShortArray(3).also { it[at] = x.toShort() }
        val longs = LongArray(3).also { it[at] = x }
        return listOf(floats[1].toList(), doubles?.toList(), bytes[at], chars[at], shorts[at], longs[at], longs.size)
    }

    @JvmStatic fun sharedConstants(x: Long, y: Long): Any {
        var count = 0
        var sum = 0f
        var text: String? = null
        var wide = 0L
        var real = 0.0
        for (step in 10 downTo (x and 15).toInt() step 3) {
            count += step
            sum += step
            wide += y
            real += y
            if (step < 5) text = "$step"
        }
        return listOf(count, sum, text, wide, real)
    }

    @JvmStatic fun swaps(x: Long, y: Long): Any {
        var a = x
        var b = y
        repeat(5) { a = b.also { b = a - b } }
        counter = a
        return listOf(a, b, counter++ - counter, Math.max(counter, ++counter), counter)
    }

    @JvmStatic fun handlers(x: Long, y: Long): Any {
        var stage = 0
        var note: Any = "none"
        try {
            stage = 1
            note = x / y
            stage = 2
            note = synchronized(Samples::class.java) { (if (x > 0) note else "text") as Long + 1 / x }
            stage = 3
        } catch (_: ArithmeticException) {
            stage += 10
        } catch (wrong: ClassCastException) {
            note = wrong.javaClass
        } finally {
            stage += 100
        }
        return listOf(stage, note, note is Long, Thread.holdsLock(Samples::class.java))
    }

    @JvmStatic fun fields(x: Long, y: Long): Any {
        val place = java.awt.geom.Point2D.Double(x.toDouble(), 0.0)
        place.y = place.x - y
        return "$place"
    }
}
