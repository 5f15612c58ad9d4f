package dev.backcourt.device.library

import org.apache.harmony.xml.parsers.DocumentBuilderFactoryImpl
import javax.xml.parsers.DocumentBuilderFactory
import javax.xml.parsers.SAXParserFactory

/** Android's own DOM parser, which refuses the features that guides to the JDK's tell one to set. */
object AppDom {
    @JvmStatic
    fun newInstance(): DocumentBuilderFactory = DocumentBuilderFactoryImpl()
}

/** Android's SAX parser is native code, so this is the JDK's. Like Android's, it gives local names unasked. */
object AppSax {
    @JvmStatic
    fun newInstance(): SAXParserFactory = SAXParserFactory.newInstance().apply { isNamespaceAware = true }
}
