package rule

// What validation reports of an input of any kind.
var (
	InputUnchecked = Input.add("input-unchecked", fail, "",
		"The input could not be opened, recognised or read to its end, so the report is not complete. "+
			"This code cannot be ignored.",
		"")
	InputSchema = Input.add("input-schema", fail, "",
		"A JSON document does not conform to the JSON Schema that was given.", "")
)
