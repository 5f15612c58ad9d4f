package dev.backcourt.sample.lab

/** A titled set of the lab's buttons. */
interface Experiments {
    val title: String

    /** By label. Each gets the text of the lab's input field. */
    val buttons: Map<String, (input: String) -> Unit>
}
