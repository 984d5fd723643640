package test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	apps "k8s.io/api/apps/v1"
	batch "k8s.io/api/batch/v1"
	core "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/serializer/json"
)

type manifests struct {
	service     *core.Service
	coordinator *apps.StatefulSet
	workers     *batch.Job
	secret      *core.Secret
	jobs        *core.ConfigMap
}

// decode refuses unknown kinds, unknown or repeated fields, and wrong types.
func decode(document string) (runtime.Object, error) {
	scheme, builder := runtime.NewScheme(), runtime.NewSchemeBuilder(core.AddToScheme, apps.AddToScheme, batch.AddToScheme)
	if err := builder.AddToScheme(scheme); err != nil {
		return nil, err
	}
	strict := json.NewSerializerWithOptions(json.DefaultMetaFactory, scheme, scheme,
		json.SerializerOptions{Yaml: true, Strict: true})
	return runtime.Decode(strict, []byte(document))
}

// load decodes the manifests of a search, and the Secret made with the given address, if any.
func load(t *testing.T, address ...string) manifests {
	script := exec.Command("../kubernetes/secret", append([]string{filepath.Join(t.TempDir(), "eden.key")}, address...)...)
	script.Stderr = t.Output()
	return decodeAll(t, append(documentsOf(t, "*.yaml"), string(must(script.Output())(t))))
}

func documentsOf(t *testing.T, pattern string) (documents []string) {
	for _, path := range must(filepath.Glob("../kubernetes/" + pattern))(t) {
		documents = append(documents, strings.Split(string(must(os.ReadFile(path))(t)), "\n---\n")...)
	}
	return documents
}

func decodeAll(t *testing.T, documents []string) (m manifests) {
	for _, document := range documents {
		switch object := must(decode(document))(t).(type) {
		case *core.Service:
			m.service = object
		case *apps.StatefulSet:
			m.coordinator = object
		case *batch.Job:
			m.workers = object
		case *core.Secret:
			m.secret = object
		case *core.ConfigMap:
			m.jobs = object
		}
	}
	if m.service == nil || m.coordinator == nil || m.workers == nil || m.secret == nil && m.jobs == nil {
		t.Fatal("want a Service, a StatefulSet, a Job, and a Secret or a ConfigMap")
	}
	return m
}

func TestDecodingIsStrict(t *testing.T) {
	for _, spec := range []string{
		"{paralelism: 1}", "{Parallelism: 1}", "{parallelism: many}", "{parallelism: 1, parallelism: 2}",
	} {
		if _, err := decode("apiVersion: batch/v1\nkind: Job\nspec: " + spec); err == nil {
			t.Errorf("accepted the spec %s", spec)
		}
	}
}

func TestManifestsAgree(t *testing.T) {
	m := load(t)
	pod := m.coordinator.Spec.Template
	container, port := pod.Spec.Containers[0], m.service.Spec.Ports[0]
	address := fmt.Sprintf("%s:%d", m.service.Name, port.Port)
	claims := map[string]bool{
		"the Service selects the coordinator": maps.Equal(m.service.Spec.Selector, pod.Labels),
		"the StatefulSet selects its own pod": maps.Equal(m.coordinator.Spec.Selector.MatchLabels, pod.Labels),
		"the Service leads to its port":       port.TargetPort.StrVal == container.Ports[0].Name,
		"the coordinator listens on that port": slices.Contains(container.Args,
			fmt.Sprintf("--listen=:%d", container.Ports[0].ContainerPort)),
		"the join line names the Service": strings.Contains(string(m.secret.Data["join"]), "@"+address+"/"),
	}
	worker := m.workers.Spec.Template.Spec
	claims["a worker is not process 1, whose crash would fail the Job"] = *worker.ShareProcessNamespace
	dockerfile := string(must(os.ReadFile("../Dockerfile"))(t))
	for name, spec := range map[string]core.PodSpec{"the coordinator": pod.Spec, "a worker": worker} {
		s := spec.SecurityContext
		claims[name+" is not root"] = *s.RunAsNonRoot && *s.RunAsUser != 0
		claims[name+" is the image's user"] = strings.Contains(dockerfile,
			fmt.Sprintf("\nUSER %d:%d\n", *s.RunAsUser, *s.RunAsGroup))
	}
	for claim, holds := range claims {
		if !holds {
			t.Errorf("it is not so that %s", claim)
		}
	}
}

// mount makes a folder for each of the coordinator's volumes, and returns the
// replacements that lead its flags there.
func (m manifests) mount(t *testing.T) (replacements []string) {
	folders, pod := map[string]string{}, m.coordinator.Spec.Template.Spec
	for _, claim := range m.coordinator.Spec.VolumeClaimTemplates {
		folders[claim.Name] = t.TempDir()
	}
	for _, volume := range pod.Volumes {
		folders[volume.Name] = t.TempDir()
		if volume.Secret == nil {
			continue
		}
		for _, item := range volume.Secret.Items {
			value := m.value(t, volume.Secret.SecretName, item.Key)
			if err := os.WriteFile(filepath.Join(folders[volume.Name], item.Path), value, 0o400); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, mount := range pod.Containers[0].VolumeMounts {
		if folders[mount.Name] == "" {
			t.Fatalf("there is no volume %s", mount.Name)
		}
		replacements = append(replacements, "="+mount.MountPath+"/", "="+folders[mount.Name]+"/")
	}
	return replacements
}

func (m manifests) value(t *testing.T, secret, key string) []byte {
	if secret != m.secret.Name || m.secret.Data[key] == nil {
		t.Fatalf("there is no Secret %s with the key %s", secret, key)
	}
	return m.secret.Data[key]
}

func TestPodsRunOnLoopback(t *testing.T) {
	address := freeAddress(t)
	m := load(t, address)
	local := strings.NewReplacer(append(m.mount(t),
		"=:7420", "="+address, "=localhost:7420", "="+address, "=eden-coordinator:7420", "="+address,
		"=localhost:8080", "=127.0.0.1:0")...)
	localise := func(args []string) (result []string) {
		for _, arg := range args {
			result = append(result, local.Replace(arg))
		}
		return result
	}
	container, worker := m.coordinator.Spec.Template.Spec.Containers[0], m.workers.Spec.Template.Spec.Containers[0]
	ofTheJob := regexp.MustCompile(`^--(size|symmetry|rule)=`).MatchString
	serve := append(slices.DeleteFunc(localise(container.Args), ofTheJob), strings.Fields(smallJob)...)
	startup := localise(container.StartupProbe.Exec.Command[1:])
	liveness := localise(container.LivenessProbe.Exec.Command[1:])
	var env []string
	for _, variable := range worker.Env {
		if source := variable.ValueFrom.SecretKeyRef; source != nil {
			env = append(env, variable.Name+"="+string(m.value(t, source.Name, source.Key)))
		}
	}

	coordinator := start(t, eden(t, serve))
	await(t, startup)
	terminate(t, coordinator)
	if eden(t, liveness).Run() == nil {
		t.Error("the liveness probe passes with no coordinator")
	}
	coordinator = start(t, eden(t, serve))
	if err := eden(t, worker.Args, env...).Run(); err != nil {
		t.Fatal("the worker:", err)
	}
	checkFinished(t, liveness)
	terminate(t, coordinator)
}
