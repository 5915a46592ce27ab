package rule

// What validation reports of an input of any kind.
var (
	InputUnchecked = Input.add("input-unchecked", fail, "",
		"The input could not be opened, recognised or read to its end, so the report is not complete. This code cannot be ignored.",
		"")
	InputSchema = Input.add("input-schema", fail, "",
		"A JSON document breaks the JSON Schema that it was to be checked against.",
		"")
)
