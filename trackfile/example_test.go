package trackfile_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

// A Simple Scheme document says all that the descriptor needs.
func Example() {
	document := imf.NewSource("chapters.json", []byte(`{
		"id": "urn:uuid:3f2c8a44-6d1b-4c0e-8f57-92ab10c6de35",
		"editRate": "25 1",
		"objects": [],
		"events": [{"id": "opening", "startCount": "0", "endCount": "750"}]
	}`))
	var file bytes.Buffer
	_, err := trackfile.Wrap(context.Background(), &file, trackfile.Content{Document: document},
		trackfile.WrapOptions{}, imf.Env{})
	if err != nil {
		log.Fatal(err)
	}

	r, err := trackfile.NewReader(imf.NewSource("chapters.mxf", file.Bytes()), imf.Env{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Descriptor.MIMEType, r.Descriptor.EditRate, r.Descriptor.Duration)
	fmt.Println(r.Document().Size == document.Size)
	// Output:
	// application/json 25/1 2160000
	// true
}

func ExampleWriter() {
	const document, note = "cues:\n  - {at: 12, note: hello}\n", "Hello."
	var file bytes.Buffer
	w, err := trackfile.NewWriter(&file, trackfile.Header{
		Descriptor: trackfile.Descriptor{
			EditRate: imf.Rate{Num: 24, Den: 1}, Duration: 24 * 86400,
			MIMEType: "application/yaml", Encoding: "UTF-8", Schemes: []string{"urn:example:cues"},
		},
		DocumentSize: int64(len(document)),
		Resources:    []imf.Resource{{ID: "hello", MIMEType: "text/plain", Size: int64(len(note))}},
	}, imf.Env{})
	if err != nil {
		log.Fatal(err)
	}
	io.WriteString(w, document)
	w.Next()
	io.WriteString(w, note)
	if err := w.Close(); err != nil { // the first error of any call
		log.Fatal(err)
	}

	env := imf.Env{OnFinding: func(f imf.Finding) { fmt.Println(f) }}
	fmt.Println(trackfile.Check(context.Background(), imf.NewSource("cues.mxf", file.Bytes()), env))
	// Output: <nil>
}
