package dev.backcourt.testapp.current.live

import android.app.Activity
import android.os.Bundle
import android.text.InputType
import android.widget.Button
import android.widget.EditText
import android.widget.LinearLayout
import android.widget.TextView

/** Shows one stream's state and last message. The launch's extras set it up, as [Options] tells. */
class LiveActivity : Activity() {
    private lateinit var feed: Feed

    override fun onCreate(savedInstanceState: Bundle?) {
        super.onCreate(savedInstanceState)
        val state = label("State")
        val message = label("Message")
        val draft = EditText(this).apply {
            contentDescription = "Draft"
            inputType = InputType.TYPE_CLASS_TEXT or InputType.TYPE_TEXT_FLAG_NO_SUGGESTIONS
        }
        feed = Feed(Options(intent.extras ?: Bundle.EMPTY), showState = state::setText, showMessage = message::setText)

        val screen = LinearLayout(this).apply {
            orientation = LinearLayout.VERTICAL
            fitsSystemWindows = true
        }
        listOf(state, message, draft).forEach(screen::addView)
        screen.addView(button("Send") { feed.send(draft.text.toString()) })
        screen.addView(button("Close", feed::close))
        screen.addView(button("Connect", feed::connect))
        setContentView(screen)
        feed.connect()
    }

    override fun onDestroy() {
        feed.close()
        super.onDestroy()
    }

    private fun label(name: String) = TextView(this).apply { contentDescription = name }

    private fun button(name: String, action: () -> Unit) = Button(this).apply {
        text = name
        contentDescription = name
        setOnClickListener { action() }
    }
}
