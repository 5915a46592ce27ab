package cpl_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

func load(name string) imf.Source {
	data, err := os.ReadFile(name)
	if err != nil {
		log.Fatal(err)
	}
	return imf.NewSource(name, data)
}

// A packaging tool that writes its own PKL and ASSETMAP wraps a document, adds
// the track file to its CPL, and saves the CPL's Bytes.
func Example() {
	var env imf.Env
	playlist, err := cpl.Read(load("../samples/package/CPL.xml"), env)
	if err != nil {
		log.Fatal(err)
	}
	file, err := trackfile.Wrap(context.Background(), io.Discard,
		trackfile.Content{Document: load("../samples/chapters.xml")},
		trackfile.WrapOptions{MinDuration: playlist.MinDuration(playlist.EditRate, nil)}, env)
	if err != nil {
		log.Fatal(err)
	}
	descriptor, err := file.RegXML()
	if err != nil {
		log.Fatal(err)
	}
	clip := cpl.Clip{File: cpl.TrackFile{ID: file.ID, SHA1: file.SHA1, RegXML: descriptor}}
	track, err := playlist.Add([]cpl.Clip{clip}, cpl.AddOptions{}, env)
	if err != nil {
		log.Fatal(err)
	}
	if err := playlist.Renew(env); err != nil {
		log.Fatal(err)
	}

	fmt.Println(track.Element.Name)
	for _, r := range track.Resources {
		fmt.Printf("Segment %d, from %s s: EntryPoint %d, SourceDuration %d\n",
			r.Segment+1, r.Start.RatString(), r.EntryPoint, r.SourceDuration)
	}
	// Output:
	// SimpleSchemeMediaTimedEventsSequence
	// Segment 1, from 0 s: EntryPoint 0, SourceDuration 1500
	// Segment 2, from 60 s: EntryPoint 1500, SourceDuration 1750
	// Segment 3, from 130 s: EntryPoint 3250, SourceDuration 1250
}
