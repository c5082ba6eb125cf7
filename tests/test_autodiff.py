"""The Wasserstein distance as a loss: with JAX, and with the other frameworks where installed."""

import jax
import numpy as np
import pytest

from cases import inf, random_pair
from prokhorov import DiagramError, wasserstein_distance

jax.config.update("jax_enable_x64", True)


def with_jax(loss, x, y):
    value, gradients = jax.value_and_grad(loss, (0, 1))(jax.numpy.array(x), jax.numpy.array(y))
    return value, *gradients


def with_torch(loss, x, y):
    torch = pytest.importorskip("torch")
    tensors = [torch.tensor(diagram, requires_grad=True) for diagram in (x, y)]
    value = loss(*tensors)
    return value.detach(), *torch.autograd.grad(value, tensors, materialize_grads=True)


def with_tensorflow(loss, x, y):
    tf = pytest.importorskip("tensorflow")
    variables = [tf.Variable(x), tf.Variable(y)]
    with tf.GradientTape() as tape:
        value = loss(*variables)
    return value, *tape.gradient(value, variables, unconnected_gradients="zero")


@pytest.fixture(params=[with_jax, with_torch, with_tensorflow])
def differentiate(request):
    def run(x, y, constant=False, **options):
        def loss(a, b):
            return wasserstein_distance(a, y if constant else b, enable_autodiff=True, **options)

        arrays = [np.asarray(d, dtype=getattr(d, "dtype", float)) for d in (x, y)]
        return [np.asarray(result) for result in request.param(loss, *arrays)]

    return run


@pytest.mark.parametrize(("order", "p"), [(1, inf), (2, 2), (1, 1), (3.5, 1.5), (50, 2), (inf, 2)])
def test_gradients_agree_with_finite_differences(differentiate, order, p):
    x, y = random_pair("uniform", 12, 1)
    x[0, 1], y[0, 1], x[1], y[1] = inf, inf, (-inf, inf), (-inf, inf)
    options = {"order": order, "internal_p": p}
    value, *gradients = differentiate(x, y, **options)
    assert value == pytest.approx(wasserstein_distance(x, y, **options), rel=1e-13)
    for diagram, gradient in zip((x, y), gradients, strict=True):
        for index in np.ndindex(diagram.shape):
            original, ends = diagram[index], []
            for step in (1e-7, -1e-7):
                diagram[index] = original + step
                ends.append(wasserstein_distance(x, y, **options))
            diagram[index] = original
            assert gradient[index] == pytest.approx((ends[0] - ends[1]) / 2e-7, abs=1e-6)


@pytest.mark.parametrize("options", [{}, {"order": 2, "internal_p": 2}, {"order": inf}])
@pytest.mark.parametrize(
    ("x", "y", "expected"),
    [
        ([[0, 1], [0, inf], [2, 2]], [[0, inf], [0, 1]], 0),
        (np.empty((0, 2)), np.empty((0, 2)), 0),
        ([[0, 1], [0, inf]], [[0, 2]], inf),
    ],
)
def test_gradients_are_0_at_distance_0_and_at_infinity(differentiate, x, y, expected, options):
    value, *gradients = differentiate(x, y, **options)
    assert value == expected
    assert not any(gradient.any() for gradient in gradients)


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
def test_single_precision_beside_a_constant(differentiate, scale):
    x = np.float32([[0, 10], [20, 30], [1, inf]]) * np.float32(scale)
    y = x[:2].astype(float) + np.array([[3, 4], [0, 0]]) * scale
    options = {"order": 50, "internal_p": 2, "keep_essential_parts": False}
    value, gradient, _ = differentiate(x, y, constant=True, **options)
    assert value == pytest.approx(5 * scale, rel=1e-6, abs=0)
    np.testing.assert_allclose(gradient, [[-0.6, -0.8], [0, 0], [0, 0]], rtol=1e-6)


def test_arrays_and_matchings_work_too():
    assert wasserstein_distance([[0, 4]], [], enable_autodiff=True) == 2
    value, pairs = wasserstein_distance(jax.numpy.array([[0, 5]]), [], True, enable_autodiff=True)
    assert (value, pairs.tolist()) == (2.5, [[0, -1]])


def test_a_traced_array_says_what_to_do():
    x = jax.numpy.array([[0.0, 1.0]])
    with pytest.raises(DiagramError, match=r"outside jax\.jit"):
        jax.jit(lambda a: wasserstein_distance(a, [], enable_autodiff=True))(x)
    with pytest.raises(DiagramError, match="enable_autodiff=True"):
        jax.grad(lambda a: wasserstein_distance(a, []))(x)
