package s3fs

import (
	"io/fs"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

const scheme = "s3://"

// IsURL reports whether a name starts with s3://, in any case.
func IsURL(name string) bool {
	return len(name) >= len(scheme) && strings.EqualFold(name[:len(scheme)], scheme)
}

// parseURL takes the key as it is written, as the AWS command line does: a space
// is a space, and "%20" is three characters. The key of the whole bucket is ".".
func parseURL(url string) (bucket, key string, err error) {
	const form = "write it as s3://bucket/prefix"
	if !IsURL(url) {
		return "", "", imf.Failf("the address does not start with %s", scheme).Advise(form)
	}
	bucket, key, _ = strings.Cut(url[len(scheme):], "/")
	if strings.Trim(bucket, ".") == "" || strings.ContainsFunc(bucket, isNotInBucketName) {
		// The address is not quoted, since it may be s3://KEY:SECRET@bucket.
		return "", "", imf.Failf("an %s address does not start with the name of a bucket", scheme).
			Advise("%s, and keep credentials in the environment or a profile", form)
	}
	if isPresigned(url) {
		before, _, _ := strings.Cut(url, "?")
		return "", "", imf.Place{File: before}.Failf("a presigned address cannot be used").Advise(form)
	}
	key = strings.TrimRight(key, "/")
	if key == "" {
		return bucket, ".", nil
	}
	if !fs.ValidPath(key) {
		at := imf.Place{File: url}
		return "", "", at.Failf(`the key is not UTF-8, or has a part that is empty, "." or ".."`).Advise(form)
	}
	return bucket, key, nil
}

func isNotInBucketName(r rune) bool {
	isAlphanumeric := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
	return !isAlphanumeric && !strings.ContainsRune(".-_", r)
}

// isPresigned reports whether an address ends in a signature and its parameters.
// They come in any order, and the older form has no X-Amz- among them.
func isPresigned(url string) bool {
	_, query, _ := strings.Cut(strings.ToLower(url), "?")
	query = "&" + strings.ReplaceAll(query, "?", "&")
	return strings.Contains(query, "&x-amz-") || strings.Contains(query, "&signature=")
}
