package dev.backcourt.device.dex

/**
 * All that the translation of the class [name] can see of its APK. It notes which other classes were looked at, since
 * the translation holds for another APK only if each of those comes from the same dex file there, or from none again.
 */
internal class Sources(private val classes: DexClasses, val name: String) {
    private val consulted = LinkedHashSet<String>()
    private val nestedNames = classes.namesNestedIn(name)

    fun ownClass() = checkNotNull(classes.read(name, withCode = true))

    fun nested(): List<Outline> = nestedNames.mapNotNull(classes::outlineOf)

    fun outlineOf(other: String): Outline? = classes.outlineOf(other.also(consulted::add))

    /** One line for each class that has been looked at, with where it came from. */
    fun record(): String = recordOf(consulted)

    /** Whether a translation with this [record] would come out the same here. */
    fun fit(record: String): Boolean =
        record == recordOf(record.split('\n').dropLast(1).map { it.substringBeforeLast(';') })

    private fun recordOf(names: Collection<String>) = buildString {
        for (other in LinkedHashSet(nestedNames).apply { addAll(names) }) {
            append(other).append(';').append(classes.locationOf(other)?.dex?.id).append('\n')
        }
    }
}
