package rule

const (
	xmlForm  = "ST 2067-206 A.3"
	jsonForm = "ST 2067-206 A.4"
	bothForm = "ST 2067-206 A.3, A.4"
	docModel = "ST 2067-206 A.5"

	convertCorrects = "run imf-tev convert, which corrects it"
)

// The rules of a Simple Scheme document.
var (
	DocMalformed = Document.add("doc-malformed", fail, bothForm,
		"The document is not well-formed XML or JSON, so nothing after this place was checked.",
		"correct the text and check it again")
	DocRoot = Document.add("doc-root", fail, bothForm,
		"The root is not the XML element `document` or a JSON object.",
		"check that this is a Simple Scheme document")
	DocNamespace = Document.add("doc-namespace", fail, xmlForm,
		"The element `document` is not in the Simple Scheme's namespace.", convertCorrects)
	DocEncodingDeclaration = Document.add("doc-encoding-declaration", fail, "XML 1.0 4.3.3",
		"The XML is not in the encoding that it declares, "+
			"or declares none and is neither UTF-8 nor UTF-16 with a byte order mark.",
		"save the file as UTF-8 and declare that, or "+convertCorrects)
	DocJSONEncoding = Document.add("doc-json-encoding", warn, "RFC 8259 8.1",
		"The JSON is not UTF-8, or begins with a byte order mark.",
		"save the file as UTF-8 without a byte order mark, or "+convertCorrects)

	DocIDMissing = Document.add("doc-id-missing", warn, docModel,
		"The document has no `id`.", "give it one such as urn:uuid:..., or "+convertCorrects)
	DocIDNotURI = Document.add("doc-id-not-uri", warn, docModel,
		"The document's `id` is not an absolute URI.", "use one such as urn:uuid:...")
	DocRateMissing = Document.add("doc-rate-missing", fail, docModel,
		"The document has no `editRate`, so its counts have no meaning.", `add an editRate such as "25 1"`)
	DocRateInvalid = Document.add("doc-rate-invalid", fail, docModel,
		"The `editRate` is not a positive rate.", `write two positive integers, such as "24000 1001"`)
	DocRateSpelling = Document.add("doc-rate-spelling", fail, docModel,
		"The `editRate` is a rate, but is not written as two integers.", "write it with a space, or "+convertCorrects)
	DocListMissing = Document.add("doc-list-missing", warn, docModel,
		"The document has no `objects` or no `events`.", "add an empty list, or "+convertCorrects)

	DocEntryIDMissing = Document.add("doc-entry-id-missing", fail, docModel,
		"An object or event has no `id`.", "give it an id that is unique in its list")
	DocIDComma = Document.add("doc-id-comma", fail, docModel,
		"The `id` of an object or event holds a comma.", "remove the comma")
	DocIDDuplicate = Document.add("doc-id-duplicate", fail, docModel,
		"Two objects, or two events, have the same `id`.", "give each an id of its own")
	DocCountInvalid = Document.add("doc-count-invalid", fail, docModel,
		"A `startCount` or `endCount` is not an integer.", "write a whole number of edit units, or leave the count out")
	DocNumberForm = Document.add("doc-number-form", warn, docModel,
		"A count or the `editRate` has a plus sign, a leading zero or extra white space.",
		"remove it, or "+convertCorrects)
	DocEndBeforeStart = Document.add("doc-end-before-start", warn, docModel,
		"An event's `endCount` is less than its `startCount`.",
		"correct the counts (wrap, add and convert refuse such an event)")

	DocJSONType = Document.add("doc-json-type", fail, jsonForm,
		"A property has the wrong JSON type. Ids, counts and the rate are strings; the lists are arrays of objects.",
		"use that type")
	DocLookalike = Document.add("doc-lookalike", warn, "",
		"A JSON member is named almost like a property, such as `StartCount` or `start`, but counts as an extension.",
		"correct its name if the property was meant")

	DocOrder = Document.add("doc-order", fail, xmlForm,
		"An XML element is out of order. The properties have a fixed order, and extensions follow them.",
		convertCorrects)
	DocRepeated = Document.add("doc-repeated", fail, xmlForm,
		"An XML property is given twice.", "remove one")
	DocUnknownElement = Document.add("doc-unknown-element", fail, xmlForm,
		"An XML element is neither a property nor an extension in a namespace of its own.",
		"correct its name, or give it a namespace of your own and put it after the properties")
	DocListContent = Document.add("doc-list-content", warn, xmlForm,
		"The XML element `objects` holds something other than `object`, or `events` something other than `event`.",
		"correct its name, or move it out of the list")
	DocStrayText = Document.add("doc-stray-text", fail, xmlForm,
		"Text stands between XML elements of the Simple Scheme.", "remove it, or put it in an extension element")
	DocMapping = Document.add("doc-mapping", fail, "",
		"An attribute in the namespace `urn:imf-tev:mapping:1` is not known, or does not fit its element.",
		"correct or remove the attribute")
	DocAttribute = Document.add("doc-attribute", warn, xmlForm,
		"An XML element of the Simple Scheme has an attribute other than a schema location.",
		"write it as an element, or "+convertCorrects)
)

// The notes of reading and rescaling a document.
var (
	DocMended = Notes.add("doc-mended", warn, "",
		"A Simple Scheme document nearly conformed, and was corrected as it was read.", "")
	CountsRounded = Notes.add("counts-rounded", warn, "",
		"Times fell between the edit units of a new rate, and were moved to the nearest.",
		"keep the source's rate, or use a multiple of it, for exact times")
	EventsWidened = Notes.add("events-widened", warn, "",
		"Events would have rounded to no length at a new rate, and were given the edit unit in which they start.",
		"use a higher rate to keep their lengths")
)
