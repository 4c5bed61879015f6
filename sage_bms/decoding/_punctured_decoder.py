"""Sage's decoder of a punctured code, adapted to an original code with our erasure decoder."""

from sage.coding.decoder import Decoder
from sage.coding.punctured_code import PuncturedCode, PuncturedCodeOriginalCodeDecoder


class PuncturedDecoder(PuncturedCodeOriginalCodeDecoder):
    """
    Sage takes the first erasure decoder in the table of the original code's class, by default too.
    Ours may not support that code, and registering them must not change Sage's default. So they are
    used only if the strategy ``'error-erasure'`` is requested.
    """

    def __init__(
        self,
        code: PuncturedCode,
        strategy: str | None = None,
        original_decoder: Decoder | None = None,
        **options: object,
    ) -> None:
        original = code.original_code()
        erasure_decoders = [
            d for d in original._registered_decoders.values() if "error-erasure" in d._decoder_type
        ]
        if original_decoder is None and all(hasattr(d, "_supports") for d in erasure_decoders):
            if strategy is None:
                original_decoder = original.decoder(**options)
            elif strategy == "error-erasure" and erasure_decoders:
                original_decoder = original.decoder("BMSErrorErasure", **options)
        super().__init__(code, strategy, original_decoder, **options)
        # Sage stores an encoder of the original code here, where a name is expected.
        self._connected_encoder_name = code._default_encoder_name
