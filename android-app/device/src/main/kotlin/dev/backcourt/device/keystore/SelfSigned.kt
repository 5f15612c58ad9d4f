package dev.backcourt.device.keystore

import android.hardware.security.keymint.Tag
import org.bouncycastle.asn1.ASN1Encodable
import org.bouncycastle.asn1.ASN1Integer
import org.bouncycastle.asn1.DERBitString
import org.bouncycastle.asn1.DERNull
import org.bouncycastle.asn1.DERSequence
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers
import org.bouncycastle.asn1.x500.X500Name
import org.bouncycastle.asn1.x509.AlgorithmIdentifier
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo
import org.bouncycastle.asn1.x509.Time
import org.bouncycastle.asn1.x509.V3TBSCertificateGenerator
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers
import java.math.BigInteger
import java.security.KeyPair
import java.security.Signature
import java.util.Date

/** The certificate in which the Keystore hands out a new pair's public key. Android's provider gives every field. */
internal fun selfSigned(pair: KeyPair, rules: Parameters): ByteArray {
    val isRsa = pair.public.algorithm == "RSA"
    val algorithm = if (isRsa) {
        AlgorithmIdentifier(PKCSObjectIdentifiers.sha256WithRSAEncryption, DERNull.INSTANCE)
    } else {
        AlgorithmIdentifier(X9ObjectIdentifiers.ecdsa_with_SHA256)
    }
    val subject = X500Name.getInstance(rules.bytes(Tag.CERTIFICATE_SUBJECT))
    val content = V3TBSCertificateGenerator().apply {
        setSerialNumber(ASN1Integer(BigInteger(rules.bytes(Tag.CERTIFICATE_SERIAL))))
        setSignature(algorithm)
        setIssuer(subject)
        setSubject(subject)
        setStartDate(Time(Date(checkNotNull(rules.long(Tag.CERTIFICATE_NOT_BEFORE)))))
        setEndDate(Time(Date(checkNotNull(rules.long(Tag.CERTIFICATE_NOT_AFTER)))))
        setSubjectPublicKeyInfo(SubjectPublicKeyInfo.getInstance(pair.public.encoded))
    }.generateTBSCertificate()
    val signature = Signature.getInstance(if (isRsa) "SHA256withRSA" else "SHA256withECDSA").run {
        initSign(pair.private)
        update(content.encoded)
        sign()
    }
    return DERSequence(arrayOf<ASN1Encodable>(content, algorithm, DERBitString(signature))).encoded
}
