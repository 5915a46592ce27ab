package s3fs

import (
	"io/fs"
	"strings"
	"testing"
)

// The tests that need a server are in tests/s3.

func TestParseURL(t *testing.T) {
	for url, want := range map[string][2]string{
		"s3://masters":                   {"masters", "."},
		"s3://masters/":                  {"masters", "."},
		"S3://masters/title/ov/":         {"masters", "title/ov"},
		"s3://masters/Été 2/a+b%20#1?.x": {"masters", "Été 2/a+b%20#1?.x"},
	} {
		bucket, key, err := parseURL(url)
		if err != nil || [2]string{bucket, key} != want {
			t.Errorf("%s: got %q, %q, %v", url, bucket, key, err)
		}
	}
	for _, url := range []string{
		"", "masters/ov", "s3://", "s3:///ov", "s3://masters//ov", "s3://masters/a/../b", "s3://masters/\xff",
		"s3://key:hidden@masters/ov", "s3://key:hidden/hidden@masters/ov", "s3://masters/ov?X-Amz-Signature=hidden",
		"s3://masters/ov?response-content-disposition=inline&X-Amz-Security-Token=hidden",
		"s3://masters/ov?AWSAccessKeyId=key&Signature=hidden",
	} {
		if _, _, err := parseURL(url); err == nil || strings.Contains(err.Error(), "hidden") {
			t.Errorf("%s: got %v", url, err)
		}
	}
}

func FuzzParseURL(f *testing.F) {
	f.Add("s3://masters/title one/ov/")
	f.Fuzz(func(t *testing.T, url string) {
		name, key, err := parseURL(url)
		if err != nil {
			return
		}
		again := (&bucket{name: name}).url(key)
		name2, key2, err := parseURL(again)
		if err != nil || name2 != name || key2 != key || !fs.ValidPath(key) {
			t.Errorf("%q is %q, %q, but %q is %q, %q, %v", url, name, key, again, name2, key2, err)
		}
	})
}
