"""The Wasserstein distance as a loss. `make test-frameworks` installs all three frameworks."""

import os
import subprocess
import sys
from collections import namedtuple
from functools import partial

import numpy as np
import pytest
from hypothesis import given

from cases import diagrams, half_long, inf, random_pair
from computations import pairs
from frameworks import Jax, TensorFlow, Torch, TorchFunc, is_torch_before
from prokhorov import DiagramError, Sample, wasserstein_distance
from prokhorov._autodiff.framework import check_version

loss = partial(wasserstein_distance, enable_autodiff=True)
W2 = {"order": 2, "internal_p": 2}
EXPONENTS = [(order, p) for order in (1, 2, 3.5) for p in (1, 2, inf)]
STEPS = ["step", "compiled_step"]


@pytest.fixture(params=[Jax, Torch, TorchFunc, TensorFlow])
def framework(request):
    return request.param()


@pytest.fixture(params=STEPS)
def differentiate(request, framework):
    def run(x, y, constant=False, dtype="float64", **options):
        is_compiled_grad = (type(framework), request.param) == (TorchFunc, "compiled_step")
        if is_compiled_grad and isinstance(y, np.ndarray):
            y = y.tolist()  # PyTorch's compiler fails on any NumPy array inside torch.func.grad
        step = getattr(framework, request.param)(
            lambda a, b: loss(a, y if constant else b, **options)
        )
        results = step(framework.tensor(x, dtype), framework.tensor(y, dtype))
        assert {str(result.dtype).count(dtype) for result in results} == {1}
        return [framework.array(result) for result in results]

    return run


def both_steps(names, cases):
    """JAX takes a second to compile each case, so the quick run takes it in one of the two ways."""
    return pytest.mark.parametrize(
        ("differentiate", *names), half_long(STEPS, cases), indirect=["differentiate"]
    )


def differences(function, x, step=1e-7):
    """Central differences by each coordinate, which are the leading axes of the result."""
    moves = step * np.eye(x.size).reshape(-1, *x.shape)
    slopes = np.array([(function(x + move) - function(x - move)) / (2 * step) for move in moves])
    return slopes.reshape(x.shape + slopes.shape[1:])


@both_steps(["order", "p"], [*EXPONENTS, (3.5, 1.5), (3, 3), (50, 2), (inf, 2)])
def test_gradients_agree_with_finite_differences(differentiate, order, p):
    x, y = random_pair("uniform", 12, 1)
    x[0, 1], y[0, 1], x[1], y[1] = inf, inf, (-inf, inf), (-inf, inf)
    distance = partial(wasserstein_distance, order=order, internal_p=p)
    value, by_x, by_y = differentiate(x, y, order=order, internal_p=p)
    assert value == distance(x, y)
    assert by_x == pytest.approx(differences(lambda a: distance(a, y), x), abs=1e-6)
    assert by_y == pytest.approx(differences(lambda b: distance(x, b), y), abs=1e-6)


@pytest.mark.parametrize(("order", "p"), [*half_long([1, 2, 3.5], [1, 2, inf]), (3.5, 1.5), (3, 3)])
def test_second_derivatives_agree_with_finite_differences(framework, order, p):
    points = np.array([[0, 7.0], [3, 4.2], [0.3, inf], [1, 9.3], [1.2, inf], [20, 22.5]])
    options = {"order": order, "internal_p": p}
    hessian = framework.hessian(lambda z: loss(z[:3], z[3:], **options))(framework.tensor(points))
    slopes = partial(
        differences, lambda z: wasserstein_distance(z[:3], z[3:], **options), step=1e-4
    )
    assert framework.array(hessian) == pytest.approx(differences(slopes, points, 1e-3), abs=1e-5)


def test_the_square_of_w2_is_a_sum_of_squares_also_where_a_gap_is_0(framework):
    x, y = framework.tensor([[0, 7], [20, 30], [40, 50]]), [[1, 9], [20, 33], [40, 50]]
    hessian = framework.hessian(lambda a: loss(a, y, **W2) ** 2)(x)
    assert framework.array(hessian).reshape(6, 6) == pytest.approx(2 * np.eye(6))


def test_a_third_derivative():
    jax = Jax().jax
    distance = lambda t: loss([[0.0, t]], [[3, 10]], internal_p=2)  # noqa: E731
    assert jax.grad(jax.grad(jax.grad(distance)))(14.0) == pytest.approx(-3 * 9 * 4 / 5**5)


@both_steps(["options"], [{}, W2, {"order": 3.5, "internal_p": 1.5}, {"order": inf}])
def test_no_nan_at_a_cost_of_0(differentiate, options):
    same = [[0, 1], [0, inf], [2, 2]], [[0, inf], [0, 1]]
    for x, y in (same, (np.empty((0, 2)), np.empty((0, 2)))):
        assert not any(result.any() for result in differentiate(x, y, **options))
    value, by_x, _ = differentiate([[0, 1], [10, 20]], [[0, 1], [10, 23]], **options)
    assert value == 3
    assert by_x == pytest.approx(np.array([[0, 0], [0, -1]]))


@pytest.mark.parametrize(
    ("x", "dtype", "fix"),
    [
        ([[0, inf]], "float64", "keep_essential_parts=False"),
        ([[-6e4, 6e4]] * 2, "float16", "wider"),
    ],
)
def test_an_infinite_loss_warns(differentiate, x, dtype, fix):
    with pytest.warns(UserWarning, match=f"loss is infinite.*{fix}"):
        value, *gradients = differentiate(x, [[0, 2]], dtype=dtype)
    assert value == inf
    assert not any(gradient.any() for gradient in gradients)


@both_steps(["order"], [50, 1e6, 1e300])
@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_no_overflow_in_single_precision(differentiate, scale, order):
    x = np.float32([[0, 10], [20, 30], [1, inf]]) * np.float32(scale)
    y = x[:2].astype(float) + np.array([[3, 4], [0, 0]]) * scale
    options = {"order": order, "internal_p": 2, "keep_essential_parts": False}
    value, gradient, _ = differentiate(x, y, constant=True, dtype="float32", **options)
    assert value == pytest.approx(5 * scale, rel=1e-6, abs=0)
    np.testing.assert_allclose(gradient, [[-0.6, -0.8], [0, 0], [0, 0]], rtol=1e-6)


@pytest.mark.filterwarnings("ignore:the loss is infinite")
@pytest.mark.parametrize("options", [W2, {"order": 3.5, "internal_p": 1.5}])
def test_any_doubles_under_jit(options):
    """XLA flushes a subnormal result to 0."""
    step = Jax().compiled_step(partial(loss, **options))

    @given(diagrams())
    def check(pair):
        value, *gradients = step(*(np.r_[d, np.zeros((11 - len(d), 2))] for d in pair))
        assert value == pytest.approx(wasserstein_distance(*pair, **options), rel=1e-12, abs=1e-300)
        assert np.isfinite(gradients).all()

    check()


@pytest.mark.parametrize("dtype", ["bfloat16", "float16", "float32"])
@pytest.mark.parametrize("y", [[[0, 256 + 2**-20]], np.array([[0, 256 + 2**-20]])])
def test_the_other_diagram_is_not_rounded(differentiate, dtype, y):
    value, gradient, _ = differentiate([[0, 256]], y, constant=True, dtype=dtype)
    assert (value, gradient.tolist()) == (2**-20, [[0, -1]])


@pytest.mark.parametrize("y", [[], np.empty((0, 2))])
def test_an_empty_array_as_the_other_diagram(differentiate, y):
    value, gradient, _ = differentiate([[0, 4]], y, constant=True)
    assert (value, gradient.tolist()) == (2, [[-0.5, 0.5]])


def test_tensors_of_two_types(framework):
    narrow, wide = framework.tensor([[0, 256]], "bfloat16"), framework.tensor([[0, 257]], "float32")
    assert loss(narrow, wide).dtype == wide.dtype
    assert framework.array(loss(narrow, wide)) == framework.array(loss([[0, 257]], narrow)) == 1
    assert loss(framework.tensor([[0, 5]], "int32"), []) == 2.5


@pytest.mark.parametrize("compiled", [False, True])
def test_a_batch_padded_on_the_diagonal(framework, compiled):
    batch = [random_pair("uniform", size, size) for size in (1, 4, 6)]
    x, y = (
        framework.tensor([np.r_[d, np.full((6 - len(d), 2), 0.5)] for d in side])
        for side in zip(*batch, strict=True)
    )
    each = framework.vmap(partial(loss, **W2))
    step = framework.compiled_step if compiled else framework.step
    run = step(lambda a, b: sum(each(a, b)[i] for i in range(3)))
    if is_torch_before(framework, "2.6") and (compiled or isinstance(framework, TorchFunc)):
        with pytest.raises(RuntimeError, match=r"upgrade to 2\.6 or later, or loop"):
            run(x, y)
        return
    total, by_x, _ = map(framework.array, run(x, y))
    assert total == pytest.approx(sum(wasserstein_distance(*pair, **W2) for pair in batch))
    for (a, b), gradient in zip(batch, by_x, strict=True):
        expected = differences(partial(wasserstein_distance, Y=b, **W2), a)
        assert gradient[: len(a)] == pytest.approx(expected, abs=1e-6)
        assert not gradient[len(a) :].any()
    against_one = framework.array(framework.vmap(partial(loss, batch[1][1]))(x))
    assert against_one.tolist() == [wasserstein_distance(batch[1][1], a) for a, _ in batch]


@pytest.mark.parametrize(
    "gather",
    [
        lambda a: [a[0], a[1]],
        lambda a: ((0, a[0, 1]), [a[1, 0], a[1, 1]]),
        lambda a: namedtuple("PersistenceInformation", "pairing diagram dimension")(None, a, 1),
    ],
)
def test_a_list_of_rows_or_a_producers_result(framework, gather):
    x = framework.tensor([[0, 10], [1, 2]])
    value, gradient, _ = framework.step(lambda a, _: loss(gather(a), [[0, 13]]))(x, x)
    assert (value, framework.array(gradient).tolist()) == (3.5, [[0, -1], [-0.5, 0.5]])


def test_arrays_and_matchings_work_too():
    assert loss([[0, 4]], []) == 2
    value, matched = loss(Jax().tensor([[0, 5]]), [], True)
    assert (value, matched.tolist()) == (2.5, [[0, -1]])


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([[0, np.nan]], {}, "diagram_1 has a NaN in row 0"),
        ([[0, 1, 2]], {}, r"diagram_1 has shape \(1, 3\), not \(n, 2\)"),
        ([[[0, 1]]], {}, "map the loss over a batch"),
        ([[0, 1]], {"order": 0}, "order is 0"),
    ],
)
def test_bad_input(framework, x, options, message):
    x, function = framework.tensor(x), partial(loss, Y=[[0, 2]], **options)
    with pytest.raises(ValueError, match=message):
        function(x)
    # A framework wraps the error in one of its own. With fullgraph, an old PyTorch drops its text.
    settings = {"fullgraph": False} if is_torch_before(framework, "2.13") else {}
    with pytest.raises(Exception, match=message if not options else "order|wasserstein"):
        framework.array(framework.compile(lambda a: function(a), **settings)(x))


def test_what_cannot_be_traced_says_so():
    jax, x = Jax().jax, Jax().tensor([[0, 1]])
    with pytest.raises(DiagramError, match="drop matching=True"):
        jax.jit(lambda a: loss(a, [], True))(x)
    with pytest.raises(DiagramError, match="enable_autodiff=True"):
        jax.grad(lambda a: wasserstein_distance(a, []))(x)
    with pytest.raises(DiagramError, match="stack them"):
        loss([x[0], x[0, :1]], [])


@pytest.mark.parametrize("transform", ["eager", "compile", "vmap"])
def test_jax_compiles_only_the_first_step(transform, caplog):
    framework = Jax()
    start, target = random_pair("uniform", 31, 0)
    gradient = framework.jax.grad(lambda a: loss(a, target, **W2) ** 2)
    gradient = gradient if transform == "eager" else getattr(framework, transform)(gradient)
    x, counts = framework.tensor([start] if transform == "vmap" else start), []
    with framework.jax.log_compiles():
        for _ in range(6):
            x = x - 0.3 * gradient(x)
            counts.append(caplog.text.count("Compiling"))
    assert counts[0] == counts[-1] > 0
    assert wasserstein_distance(np.reshape(x, (-1, 2)), target) < wasserstein_distance(
        start, target
    )


def test_torch_compiles_only_the_first_step():
    framework, graphs = Torch(), []
    x, y = map(framework.tensor, random_pair("uniform", 30, 0))
    counting = lambda graph, _: graphs.append(graph) or graph  # noqa: E731
    step = framework.step(framework.compile(lambda a, b: loss(a, b, **W2) ** 2, counting))
    for _ in range(6):
        x = x - 0.3 * step(x, y)[1]
    assert len(graphs) == 1


def test_torchs_default_compiler_with_changing_sizes():
    framework = Torch()
    step = framework.step(framework.compile(lambda a, b: loss(a, b, order=2), "inductor"))
    for size in (5, 9, 20):
        x, y = map(framework.tensor, random_pair("uniform", size, 1))
        expected = framework.step(partial(loss, order=2))(x, y)
        framework.torch.testing.assert_close(step(x, y), expected)


def test_torch_makes_no_double_and_stays_on_the_device():
    torch, types = Torch().torch, set()

    class Recorder(torch.utils._python_dispatch.TorchDispatchMode):
        def __torch_dispatch__(self, function, _, arguments=(), keywords=None):
            result = function(*arguments, **(keywords or {}))
            results = result if isinstance(result, list) else [result]
            types.update(t.dtype for t in results if torch.is_tensor(t))
            return result

    x = torch.tensor([[0.0, 7.0]], requires_grad=True)
    with Recorder():
        loss(x, np.array([[1.0, 9.0]]), **W2).backward()
    old_indices = {torch.int64} if torch.__version__ < "2.13" else set()
    assert types == {torch.float32, torch.int32, torch.bool} | old_indices
    assert loss([[1, 9]], x.to("meta")).device.type == "meta"


def test_one_tensorflow_graph_serves_any_size():
    tf = TensorFlow().tf
    for shape in ([None, 2], None):
        graph = tf.function(lambda a: loss(a, [[0, 3]]), [tf.TensorSpec(shape)])
        assert [graph(tf.constant([[0.0, 4.0]] * n)) for n in (1, 2, 3)] == [1, 3, 5]
        assert graph.experimental_get_tracing_count() == 1
    with pytest.raises(tf.errors.OpError, match="three columns"):
        graph(tf.ones((1, 3)))


def test_no_framework_is_imported_for_arrays():
    script = (
        "import sys, prokhorov; prokhorov.wasserstein_distance([[0, 1]], [], enable_autodiff=True);"
        "print({'jax', 'torch', 'tensorflow'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_a_warning_points_at_the_callers_line(framework):
    with pytest.warns(UserWarning, match="below the diagonal") as caught:
        loss(framework.tensor([[3, 1]]), [])
    assert [warning.filename for warning in caught] == [__file__]


def test_a_table_as_the_constant_of_a_compiled_loss():
    torch, table = Torch().torch, {"death": [9.0], "birth": [1.0]}
    assert torch.compile(lambda a: loss(a, table), backend="eager")(torch.tensor([[0, 7.0]])) == 2


@pytest.mark.parametrize(
    ("order", "p", "expected"),
    [
        (inf, inf, 1),
        (3, inf, 6.689677),
        (2, 1, 20.712315),
        (1, 2, None),
        (2, 2, None),
        (1.5, 3, None),
    ],
)
def test_compiled_on_large_diagrams_with_repeats(framework, order, p, expected):
    """XLA's threads flush subnormal numbers to 0."""
    function = framework.compile(lambda a, b: loss(a, b, order=order, internal_p=p))
    for name in ("16 levels", "equal", "repeated 400", "ties 400"):
        x, y = pairs()[name]
        found = framework.array(function(framework.tensor(x), framework.tensor(y)))
        assert found == wasserstein_distance(x, y, order=order, internal_p=p)
        if name == "16 levels" and expected:
            assert found == pytest.approx(expected, abs=1e-6)


def run_jax(script, **environment):
    command = [sys.executable, "-c", f"{JAX_PRELUDE}{script}"]
    return subprocess.check_output(command, text=True, env=os.environ | environment, timeout=120)


JAX_PRELUDE = """
import jax, jax.numpy as jnp, numpy as np, prokhorov
loss = lambda a: prokhorov.wasserstein_distance(a, [[0, 1]], enable_autodiff=True)
"""


def test_x64_that_is_on_for_one_thread_only():
    if not hasattr(Jax().jax, "enable_x64"):
        pytest.skip("this JAX has no such context")
    script = """
with jax.enable_x64(True):
    step = jax.jit(lambda m, a: loss(a + 0 * (m @ m).sum()))
    print(step(jnp.ones((700, 700)), jnp.array([[0, 1 + 2**-40]])) * 2**40)
"""
    assert run_jax(script) == "1.0\n"


def test_explicit_sharding_is_refused_with_advice_that_works():
    if not hasattr(Jax().jax, "reshard"):
        pytest.skip("this JAX has no explicit sharding")
    script = """
P, explicit = jax.sharding.PartitionSpec, jax.sharding.AxisType.Explicit
with jax.set_mesh(jax.make_mesh((2,), ("batch",), axis_types=(explicit,))):
    batch = jax.device_put(np.float32([[[0, 1.5]], [[0, 1.25]]]), P("batch"))
    for call in (lambda: jax.vmap(loss)(batch), lambda: loss(batch[:, 0])):
        try:
            call()
        except ValueError as error:
            print("inside jax.shard_map" in str(error))
    print(jax.shard_map(jax.vmap(loss), out_specs=P("batch"))(batch))
    print(jax.vmap(loss)(jax.reshard(batch, P())))
"""
    output = run_jax(script, XLA_FLAGS="--xla_force_host_platform_device_count=2")
    assert output.splitlines() == ["True", "True", "[0.5  0.25]", "[0.5  0.25]"]


@pytest.mark.parametrize("kind", [Jax, Torch])
def test_an_empty_batch(kind):
    framework = kind()
    assert framework.vmap(lambda a: loss(a, [[0, 1]]))(
        framework.tensor(np.zeros((0, 3, 2)))
    ).shape == (0,)


def test_torch_compiles_again_when_an_exponent_changes():
    framework = Torch()
    function = framework.compile(lambda a, b, q, p: loss(a, b, order=q, internal_p=p))
    x, y = random_pair("uniform", 9, 1)
    for q, p in [(1.0, 2.0), (2.0, 1.0), (3.5, 3.0), (2, 2), (3, 1)]:
        found = function(framework.tensor(x), framework.tensor(y), q, p)
        assert found == wasserstein_distance(x, y, order=q, internal_p=p)


def test_torchs_operator_stays_out_of_cuda_graphs():
    torch = Torch().torch
    if not hasattr(torch.Tag, "cudagraph_unsafe"):
        pytest.skip("this PyTorch has no such tag")
    loss(torch.ones(1, 2), [])
    assert torch.Tag.cudagraph_unsafe in torch.ops.prokhorov.terms.default.tags


def test_an_old_framework_is_named():
    check_version("PyTorch", "2.13.0+cpu", (2, 5))
    with pytest.raises(ImportError, match=r"needs PyTorch 2\.5 or later, not 2\.4\.1"):
        check_version("PyTorch", "2.4.1", (2, 5))
    with pytest.warns(UserWarning, match=r"needs JAX 0\.4\.30"):
        check_version("JAX", "0.4.9.dev1", (0, 4, 30), may_work=True)


@pytest.mark.parametrize("gather", [lambda v: v, lambda v: [v[0]]])
def test_a_keras_variable_keeps_its_gradient(gather):
    tf, keras = TensorFlow().tf, pytest.importorskip("keras", "3")
    variable = keras.Variable([[0.0, 10.0]])
    with tf.GradientTape() as tape:
        value = loss(gather(variable), [[0, 13]])
    gradient = tf.convert_to_tensor(tape.gradient(value, variable))
    assert (value, gradient.numpy().tolist()) == (3, [[0, -1]])


def test_a_wrapper_of_a_jax_array_keeps_its_gradient():
    framework = Jax()

    class Parameter(namedtuple("Parameter", "value")):
        def __jax_array__(self):
            return self.value

    gradient = framework.jax.grad(lambda a: loss(Parameter(a), [[0, 13]]))
    assert gradient(framework.tensor([[0, 10]])).tolist() == [[0, -1]]


def test_tensorflow_traces_quietly_and_refuses_xla(caplog):
    tf = TensorFlow().tf
    x, y = tf.constant([[0.0, 4.0]]), np.array([[0.0, 3.0]])
    assert tf.function(lambda a: loss(a, y))(x) == 1
    assert "AutoGraph" not in caplog.text
    with pytest.raises(ValueError, match="jit_compile=False"):
        tf.function(lambda a: loss(a, y), jit_compile=True)(x)


@pytest.mark.parametrize(("how", "order", "p"), half_long(STEPS, [(1, inf), (2, 2), (inf, 2)]))
def test_the_loss_of_samples(framework, how, order, p):
    """One part is constant, and one is equal on both sides, where a root has no slope."""
    x, y = random_pair("uniform", 8, 1)

    def distance(a, b, **options):
        first = Sample([a[:5], a[5:], [[0, 1]], b])
        second = Sample([b[:3], b[3:], [[0, 1.25]], b])
        return wasserstein_distance(first, second, order=order, internal_p=p, **options)

    step = getattr(framework, how)(partial(distance, enable_autodiff=True))
    value, by_x, by_y = map(framework.array, step(framework.tensor(x), framework.tensor(y)))
    assert value == pytest.approx(distance(x, y), rel=1e-14)
    assert by_x == pytest.approx(differences(lambda a: distance(a, y), x), abs=1e-6)
    assert by_y == pytest.approx(differences(lambda b: distance(x, b), y), abs=1e-6)


def test_a_compiled_loss_against_a_sample_of_arrays(framework):
    target = Sample({"H0": [[0, 5]], "H1": [[1, 2]], "H2": []})
    step = framework.compiled_step
    if isinstance(framework, TorchFunc):
        step = framework.step  # PyTorch's compiler fails on any NumPy array inside torch.func.grad
    run = step(lambda a, _: loss(Sample({"H0": a, "H1": [], "H2": [[0, 2]]}), target))
    x = framework.tensor([[0, 4]], "float32")
    value, gradient, _ = run(x, x)
    assert (value.dtype, value, framework.array(gradient).tolist()) == (x.dtype, 2.5, [[0, -1]])


def test_vmap_of_a_gradient():
    torch = Torch().torch
    gradient = torch.func.vmap(torch.func.grad(lambda a: loss(a, [[0, 5]])))
    assert gradient(torch.tensor([[[0, 4.0]], [[0, 7.0]]])).tolist() == [[[0, -1]], [[0, 1]]]


def test_jax_differentiates_by_a_sample():
    framework = Jax()
    x = Sample({"a": framework.tensor([[0, 4]]), "b": framework.tensor([[1, 2]])})
    slopes = framework.compile(framework.jax.grad(loss))(x, Sample({"a": [[0, 5]], "b": []}))
    assert {name: part.tolist() for name, part in slopes.items()} == {
        "a": [[0, -1]],
        "b": [[-0.5, 0.5]],
    }
