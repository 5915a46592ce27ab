package xmldoc

// SignatureNamespace is that of XML Signature.
const SignatureNamespace = "http://www.w3.org/2000/09/xmldsig#"

var (
	signature = signatureVocabulary()

	// signatureGlobals are the elements that may also stand outside a Signature.
	signatureGlobals = []string{
		"Signature", "SignatureValue", "SignedInfo", "CanonicalizationMethod", "SignatureMethod", "Reference",
		"Transforms", "Transform", "DigestMethod", "DigestValue", "KeyInfo", "KeyName", "MgmtData", "KeyValue",
		"RetrievalMethod", "X509Data", "PGPData", "SPKIData", "Object", "Manifest", "SignatureProperties",
		"SignatureProperty", "DSAKeyValue", "RSAKeyValue",
	}

	identifier = Token("an XML name", `[\pL_][-.\pL\pM\pN_]*`)
)

// The Types of XML Signature that SMPTE's schemas use.
var (
	Signature    = signature.Types["Signature"]
	KeyInfo      = signature.Types["KeyInfo"]
	DigestMethod = signature.Types["DigestMethod"]
)

func signatureVocabulary() *Vocabulary {
	v := NewVocabulary(SignatureNamespace)
	id := Attribute{Name: "Id", Value: identifier}
	uri := func(name string) Attribute { return Attribute{Name: name, Value: URI} }
	algorithm := []Attribute{{Name: "Algorithm", Value: URI, Required: true}}
	anyForeign := Form{Foreign + "*"}

	v.Declare(Text(String), "KeyName", "MgmtData", "XPath", "X509SubjectName", "X509IssuerName")
	v.Declare(Text(Integer), "HMACOutputLength", "X509SerialNumber")
	v.Declare(Text(Base64, id), "SignatureValue")
	v.Declare(Text(Base64), "DigestValue", "X509SKI", "X509Certificate", "X509CRL", "PGPKeyID", "PGPKeyPacket",
		"SPKISexp", "P", "Q", "G", "Y", "J", "Seed", "PgenCounter", "Modulus", "Exponent")

	for name, t := range map[string]*Type{
		"Signature": {
			Form:       Form{"SignedInfo", "SignatureValue", "KeyInfo?", "Object*"},
			Attributes: []Attribute{id},
		},
		"SignedInfo": {
			Form:       Form{"CanonicalizationMethod", "SignatureMethod", "Reference+"},
			Attributes: []Attribute{id},
		},
		"CanonicalizationMethod": {Form: anyForeign, Attributes: algorithm, Mixed: true, Strict: true, Open: true},
		"SignatureMethod": {
			Form:       Form{"HMACOutputLength?", Foreign + "*"},
			Attributes: algorithm,
			Mixed:      true,
			Strict:     true,
		},
		"Reference": {
			Form:       Form{"Transforms?", "DigestMethod", "DigestValue"},
			Attributes: []Attribute{id, uri("URI"), uri("Type")},
		},
		"Transforms":   {Form: Form{"Transform+"}},
		"Transform":    {Choice: Pattern("only XPath elements", `((XPath|#) )*`), Attributes: algorithm, Mixed: true},
		"DigestMethod": {Form: anyForeign, Attributes: algorithm, Mixed: true},

		"KeyInfo": {
			Choice: Pattern("one or more descriptions of a key, such as X509Data",
				`((KeyName|KeyValue|RetrievalMethod|X509Data|PGPData|SPKIData|MgmtData|#) )+`),
			Attributes: []Attribute{id},
			Mixed:      true,
		},
		"KeyValue":        {Choice: Pattern("one key", `(DSAKeyValue|RSAKeyValue|#) `), Mixed: true},
		"RetrievalMethod": {Form: Form{"Transforms?"}, Attributes: []Attribute{uri("URI"), uri("Type")}},
		"X509Data": {
			Choice: Pattern("one or more X.509 items, such as X509Certificate",
				`((X509(IssuerSerial|SKI|SubjectName|Certificate|CRL)|#) )+`),
		},
		"X509IssuerSerial": {Form: Form{"X509IssuerName", "X509SerialNumber"}},
		"PGPData":          {Choice: Pattern("a PGP key", `(PGPKeyID (PGPKeyPacket )?|PGPKeyPacket )(# )*`)},
		"SPKIData":         {Choice: Pattern("an SPKI key", `(SPKISexp (# )?)+`)},
		"DSAKeyValue":      {Choice: Pattern("a DSA key", `(P Q )?(G )?Y (J )?(Seed PgenCounter )?`)},
		"RSAKeyValue":      {Form: Form{"Modulus", "Exponent"}},

		"Object": {
			Form:       anyForeign,
			Attributes: []Attribute{id, {Name: "MimeType", Value: String}, uri("Encoding")},
			Mixed:      true,
			Open:       true,
		},
		"Manifest":            {Form: Form{"Reference+"}, Attributes: []Attribute{id}},
		"SignatureProperties": {Form: Form{"SignatureProperty+"}, Attributes: []Attribute{id}},
		"SignatureProperty": {
			Form:       Form{Foreign + "+"},
			Attributes: []Attribute{id, {Name: "Target", Value: URI, Required: true}},
			Mixed:      true,
		},
	} {
		t.Children = v
		v.Declare(t, name)
	}
	return v
}
