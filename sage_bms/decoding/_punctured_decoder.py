"""Sage's decoder of a punctured code, adapted to an original code with our erasure decoder."""

from sage.coding.decoder import Decoder
from sage.coding.punctured_code import PuncturedCode, PuncturedCodeOriginalCodeDecoder

_ERASURE_DECODERS = {"BMSErrorErasure", "Multistage"}


class PuncturedDecoder(PuncturedCodeOriginalCodeDecoder):
    """
    Sage looks for an erasure decoder in the registry of the original code's class, and uses it by
    default.

    Our erasure decoder is not always in that registry, and it must not change Sage's default. So it
    is used only if the strategy ``'error-erasure'`` is requested.
    """

    def __init__(
        self,
        code: PuncturedCode,
        strategy: str | None = None,
        original_decoder: Decoder | None = None,
        **options: object,
    ) -> None:
        original = code.original_code()
        decoders = original.decoders_available(classes=True).items()
        for_erasures = [name for name, kind in decoders if "error-erasure" in kind._decoder_type]
        if original_decoder is None and for_erasures and set(for_erasures) <= _ERASURE_DECODERS:
            if strategy == "error-erasure":
                original_decoder = original.decoder(for_erasures[0], **options)
            elif strategy is None:
                original_decoder = original.decoder(**options)
        super().__init__(code, strategy, original_decoder, **options)
        # Sage stores an encoder of the original code here, where a name is expected.
        self._connected_encoder_name = code._default_encoder_name
