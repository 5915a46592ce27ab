package s3fs_test

import (
	"context"
	"log"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/s3fs"
)

// Add events to a package in S3, and write the supplemental package beside it.
func Example() {
	ctx := context.Background()
	client, err := s3fs.Load(ctx)
	if err != nil {
		log.Fatal(err)
	}
	defer client.Close()
	original, err := client.Folder("s3://masters/title/ov")
	if err != nil {
		log.Fatal(err)
	}
	p, err := imp.OpenFS(original, ".", imp.Options{}, imf.Env{})
	if err != nil {
		log.Fatal(err)
	}
	defer p.Close()

	out := imp.Output{Dir: "s3://masters/title/vf"}
	out.Sink, err = client.Sink(out.Dir, s3fs.SinkOptions{})
	if err != nil {
		log.Fatal(err)
	}
	list := imf.NewSource("breaks.csv", []byte("Start,Name\n10:01:00:00,Break 1\n"))
	if _, err := p.Add(ctx, list, imp.AddOptions{}, out, imf.Env{}); err != nil {
		log.Fatal(err)
	}
}
