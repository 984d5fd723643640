// Package proto is the gRPC protocol between a coordinator and its workers,
// generated from eden.proto and hunt.proto, which describe it.
package proto

//go:generate sh -c "protoc --plugin=protoc-gen-go=$(go tool -n protoc-gen-go) --plugin=protoc-gen-go-grpc=$(go tool -n protoc-gen-go-grpc) --go_out=paths=source_relative:. --go-grpc_out=paths=source_relative:. eden.proto hunt.proto campaign.proto"

// Version is what a worker must say in its Hello. It rises only with a change
// that an older peer would misread.
const Version = 1

// JobKey is the key of the metadata in which a call to a campaign names its job.
const JobKey = "eden-job"
